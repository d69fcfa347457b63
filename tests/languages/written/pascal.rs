//! The syntax of a subset of Pascal.
//!
//! It departs from Pascal in that labels are identifiers, and strings are in `"`.

use denota::prelude::*;

#[derive(Syntax)]
#[written("program _ $(($(_),+))?; _.", names(0 as program))]
#[written(ignore_case, comment("{", "}"), comment("(*", "*)"))]
pub struct Program(pub Ide, pub Vec<Ide>, pub Phrase<Block>);

#[derive(Syntax)]
#[written("$(label $(_),+;)? $(const $(_;)+)? $(type $(_;)+)? $(var $(_;)+)? $(_;)* begin $(_);+ end")]
#[written(binds(0 in 4, 5), binds(1 in later, 2, 3, 4, 5), binds(2 in later, 3, 4, 5))]
#[written(binds(3 in 4, 5), binds(4 in later, 5))]
pub struct Block(
    pub Phrases<Label>,
    pub Phrases<ConstantDefinition>,
    pub Phrases<TypeDefinition>,
    pub Phrases<VariableDeclaration>,
    pub Phrases<Routine>,
    pub Phrases<Statement>,
);

#[derive(Syntax)]
#[written("_", declares(0 as label))]
pub struct Label(pub Ide);

#[derive(Syntax)]
#[written("_ = _", declares(0))]
pub struct ConstantDefinition(pub Ide, pub Phrase<Constant>);

#[derive(Syntax)]
pub enum Constant {
    Numeral(Int),
    Named(Ide),
    #[written("-_")]
    Negative(Int),
}

#[derive(Syntax)]
#[written("_ = _", declares(0), declares(1))]
pub struct TypeDefinition(pub Ide, pub Phrase<Type>);

#[derive(Syntax)]
pub enum Type {
    Named(Ide),
    #[written("_.._")]
    Subrange(Phrase<Constant>, Phrase<Constant>),
    #[written("array [$(_),+] of _", declares(1))]
    Array(Phrases<Type>, Phrase<Type>),
    #[written("record $(_);+ $(;)? end", declares(0))]
    Record(Phrases<Fields>),
}

#[derive(Syntax)]
#[written("$(_),+: _", declares(0 as field), declares(1))]
pub struct Fields(pub Vec<Ide>, pub Phrase<Type>);

#[derive(Syntax)]
#[written("$(_),+: _", declares(0), declares(1))]
pub struct VariableDeclaration(pub Vec<Ide>, pub Phrase<Type>);

#[derive(Syntax)]
pub enum Routine {
    #[written("procedure _$(($(_);+))?; _", declares(0), binds(0 in 2), binds(1 in 2))]
    Procedure(Ide, Phrases<Parameters>, Phrase<Block>),
    #[written("function _$(($(_);+))?: _; _", declares(0), binds(0 in 3), binds(1 in 3))]
    Function(Ide, Phrases<Parameters>, Ide, Phrase<Block>),
}

#[derive(Syntax)]
pub enum Parameters {
    #[written("$(_),+: _", declares(0))]
    ByValue(Vec<Ide>, Ide),
    #[written("var $(_),+: _", declares(0))]
    ByReference(Vec<Ide>, Ide),
}

#[derive(Syntax)]
#[written(ignore_case, brackets = "")]
pub enum Statement {
    #[written("")]
    Empty,
    #[written("_ := _")]
    Assign(Phrase<Variable>, Phrase<Expression>),
    #[written("_$(($(_),+))?")]
    Call(Ide, Phrases<Expression>),
    #[written("begin $(_);+ end")]
    Compound(Phrases<Statement>),
    #[written("if _ then _ $(else _)?", nearest)]
    If(Phrase<Expression>, Phrase<Statement>, Option<Phrase<Statement>>),
    #[written("while _ do _")]
    While(Phrase<Expression>, Phrase<Statement>),
    #[written("repeat $(_);+ until _")]
    Repeat(Phrases<Statement>, Phrase<Expression>),
    #[written("for _ := _ _ _ do _")]
    For(Ide, Phrase<Expression>, Direction, Phrase<Expression>, Phrase<Statement>),
    #[written("case _ of $($(_),+: _);+ $(;)? end")]
    Case(Phrase<Expression>, Vec<(Phrases<Constant>, Phrase<Statement>)>),
    #[written("goto _", names(0 as label))]
    Goto(Ide),
    #[written("_: _", names(0 as label))]
    Labelled(Ide, Phrase<Statement>),
}

#[derive(Syntax)]
pub enum Direction {
    To,
    Downto,
}

#[derive(Syntax)]
#[written(brackets = "")]
pub enum Variable {
    Entire(Ide),
    #[written("_[$(_),+]")]
    Indexed(Phrase<Variable>, Phrases<Expression>),
    #[written("_._", names(1 as field))]
    Field(Phrase<Variable>, Ide),
}

#[derive(Syntax)]
pub enum Expression {
    Number(Int),
    Text(String),
    #[written("_")]
    Access(Phrase<Variable>),
    #[written("_($(_),+)")]
    Apply(Ide, Phrases<Expression>),
    #[written("not _", level = 4)]
    Not(Phrase<Expression>),
    #[written("_ * _", left = 3)]
    Times(Phrase<Expression>, Phrase<Expression>),
    #[written("_ div _", left = 3)]
    Div(Phrase<Expression>, Phrase<Expression>),
    #[written("_ mod _", left = 3)]
    Mod(Phrase<Expression>, Phrase<Expression>),
    #[written("_ and _", left = 3)]
    And(Phrase<Expression>, Phrase<Expression>),
    #[written("+_", level = 2)]
    Positive(Phrase<Expression>),
    #[written("-_", level = 2)]
    Negate(Phrase<Expression>),
    #[written("_ + _", left = 2)]
    Plus(Phrase<Expression>, Phrase<Expression>),
    #[written("_ - _", left = 2)]
    Minus(Phrase<Expression>, Phrase<Expression>),
    #[written("_ or _", left = 2)]
    Or(Phrase<Expression>, Phrase<Expression>),
    #[written("_ _ _", level = 1)]
    Compare(Phrase<Expression>, Relation, Phrase<Expression>),
}

#[derive(Syntax)]
pub enum Relation {
    #[written("=")]
    Equal,
    #[written("<>")]
    Unequal,
    #[written("<")]
    Less,
    #[written("<=")]
    AtMost,
    #[written(">")]
    Greater,
    #[written(">=")]
    AtLeast,
}
