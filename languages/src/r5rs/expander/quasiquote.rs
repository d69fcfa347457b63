//! Quasiquotation (§4.2.6). The parts of a template that need no rebuilding stay literal.

use super::{
    Expanded, Expander, NODE,
    core::{At, Core},
    datum::{Datum, Syntax},
    expressions::Use,
};

/// What an item of a list or a vector contributes.
enum Piece<'a> {
    Literal(&'a Syntax),
    Computed(Core),
    Spliced(Core),
}

impl Expander {
    pub(super) fn quasiquote(&mut self, used: Use<'_>) -> Expanded {
        let [template] = used.operands else { return Err(used.malformed(used.form)) };
        self.rebuilt(used, template, 1)?.map_or_else(|| self.constant(template, used.at), Ok)
    }

    /// The keyword and the operand, if `items` are those of `` `x ``, `,x` or `,@x`.
    fn marked<'a>(&self, items: &'a [Syntax]) -> Option<(&'static str, &'a Syntax)> {
        let [head, operand] = items else { return None };
        let keyword = ["quasiquote", "unquote", "unquote-splicing"].into_iter().find(|word| self.scopes.is(head, word));
        keyword.map(|keyword| (keyword, operand))
    }

    /// The expression that builds `template` inside `level` quasiquotations, unless it is a literal.
    fn rebuilt(&mut self, used: Use<'_>, template: &Syntax, level: usize) -> Expanded<Option<Core>> {
        self.budget.spend(NODE, template)?;
        let at = At { span: template.span().or(used.at.span) };
        self.nested(template, |expander| match &**template {
            Datum::List(items, None) if let Some((keyword, operand)) = expander.marked(items) => match (keyword, level)
            {
                ("unquote", 1) => expander.expression(operand).map(Some),
                ("unquote-splicing", 1) => {
                    Err(used.error(template, "`,@` belongs among the items of a list or a vector"))
                }
                ("quasiquote", _) => expander.joined(used, items, None, level + 1, at),
                _ => expander.joined(used, items, None, level - 1, at),
            },
            // `(a . ,b)` is the list `(a unquote b)`.
            Datum::List(items, None)
                if let Some((first, last)) = items.split_last_chunk::<2>()
                    && expander.marked(last).is_some() =>
            {
                expander.joined(used, first, Some(&Syntax::list(last.to_vec(), None, last[0].span())), level, at)
            }
            Datum::List(items, tail) => expander.joined(used, items, tail.as_ref(), level, at),
            Datum::Vector(items) => {
                Ok(expander.joined(used, items, None, level, at)?.map(|list| at.standard("list->vector", vec![list])))
            }
            _ => Ok(None),
        })
    }

    /// As [`Self::rebuilt`], for `(item … . tail)`.
    fn joined(
        &mut self,
        used: Use<'_>,
        items: &[Syntax],
        tail: Option<&Syntax>,
        level: usize,
        at: At,
    ) -> Expanded<Option<Core>> {
        let mut pieces = Vec::new();
        for item in items {
            pieces.push(match item.as_list().and_then(|parts| self.marked(parts)) {
                Some(("unquote-splicing", operand)) if level == 1 => Piece::Spliced(self.expression(operand)?),
                _ => self.rebuilt(used, item, level)?.map_or(Piece::Literal(item), Piece::Computed),
            });
        }
        let mut rest = tail.map(|tail| self.rebuilt(used, tail, level)).transpose()?.flatten();
        if rest.is_none() {
            let Some(last) = pieces.iter().rposition(|piece| !matches!(piece, Piece::Literal(_))) else {
                return Ok(None);
            };
            pieces.truncate(last + 1);
            let literal = Syntax::list(items[last + 1..].to_vec(), tail.cloned(), at.span);
            rest = literal
                .as_list()
                .is_none_or(|items| !items.is_empty())
                .then(|| self.constant(&literal, at))
                .transpose()?;
        }
        for piece in pieces.into_iter().rev() {
            let (procedure, first) = match piece {
                Piece::Literal(datum) => ("cons", self.constant(datum, at)?),
                Piece::Computed(item) => ("cons", item),
                Piece::Spliced(list) => ("append", list),
            };
            rest = Some(match rest {
                Some(rest) => at.standard(procedure, vec![first, rest]),
                None if procedure == "append" => first,
                None => at.standard("list", vec![first]),
            });
        }
        Ok(rest)
    }
}
