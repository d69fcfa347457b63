//! Any text in TeX. No character of it can act as a command.

use std::{collections::HashMap, sync::LazyLock};

/// What sets each character other than ASCII in mathematics.
static SYMBOLS: LazyLock<HashMap<char, &str>> = LazyLock::new(|| {
    let lines = include_str!("symbols.txt").lines().filter(|line| !line.starts_with('%'));
    let entries = lines.flat_map(str::split_whitespace).map(str::chars);
    entries.filter_map(|mut entry| Some((entry.next()?, entry.as_str()))).collect()
});

/// Whether it is a letter of Latin-1 that the basic fonts can put together.
fn is_accented(character: char) -> bool {
    matches!(character, 'À'..='ÿ') && !"ÐðÞþ×÷".contains(character)
}

/// Whether the basic fonts lack a character, so that it is shown by its number.
pub(super) fn is_lacking(character: char) -> bool {
    !matches!(character, ' '..='~' | '‘' | '’') && !is_accented(character) && !SYMBOLS.contains_key(&character)
}

/// A character in text. One that the basic fonts lack is shown by its number.
fn character(character: char, is_code: bool) -> String {
    match character {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '(' | ')' | '.' | ',' | ';' | ':' | '+' | '*' | '/' | '=' => {
            character.into()
        }
        ' ' => if is_code { r"\ " } else { " " }.to_owned(),
        // The braces keep these out of ligatures.
        '-' | '!' | '?' | '[' | ']' => format!("{{{character}}}"),
        '\'' if !is_code => "{'}".to_owned(),
        '\'' => r"\symbol{13}".to_owned(),
        '‘' => r"\textquoteleft{}".to_owned(),
        '’' => r"\textquoteright{}".to_owned(),
        '!'..='~' if is_code => format!(r"\symbol{{{}}}", character as u32),
        '!'..='~' => format!(r"{{\upshape\ttfamily\symbol{{{}}}}}", character as u32),
        _ if is_accented(character) => character.into(),
        _ => SYMBOLS
            .get(&character)
            .map_or(format!("{{[}}U+{:04X}{{]}}", character as u32), |symbol| format!(r"\ensuremath{{{{}}{symbol}}}")),
    }
}

pub(super) fn prose(text: &str) -> String {
    text.chars().map(|letter| character(letter, false)).collect()
}

/// Text for the typewriter font.
pub(super) fn code(text: &str) -> String {
    text.chars().map(|letter| character(letter, true)).collect()
}

/// A name or a symbol in a formula. Each character is an ordinary atom, since the layout has its own spaces.
pub(super) fn mathematics(text: &str) -> String {
    let set = |letter: char| match letter {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '(' | ')' => letter.into(),
        '[' | ']' | '.' | ',' | ';' | ':' | '+' | '/' | '=' | '<' | '>' | '|' => format!("{{{letter}}}"),
        '{' | '}' | '#' | '_' => format!(r"\{letter}"),
        '*' => "{}^*".to_owned(),
        _ => match SYMBOLS.get(&letter) {
            Some(script) if script.starts_with(['^', '_']) => format!("{{}}{script}"),
            Some(symbol) => format!("{{{symbol}}}"),
            None => format!(r"\text{{{}}}", character(letter, false)),
        },
    };
    text.chars().map(set).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::{fs, process::Command};

    /// Other names for symbols of the table, pieces of symbols, and variants that Unicode has no character for.
    const WITHOUT_A_CHARACTER: &str = "Arrowvert Vert backslash braceld bracelu bracerd braceru cdotp centerdot colon \
        dabar doteqdot ge gets gvertneqq intop land lbrace ldotp le lhook lnot lor lvertneqq mapstochar mathdollar \
        mathparagraph mathsection ngeqq ngeqslant nleqq nleqslant nshortmid nshortparallel nsubseteqq nsupseteqq \
        ointop owns rbrace rhook shortmid shortparallel smallfrown smallint smallsmile thickapprox thicksim to unlhd \
        unrhd varbigtriangledown varbigtriangleup varpropto varsubsetneq varsubsetneqq varsupsetneq varsupsetneqq vert";

    #[test]
    #[ignore = "needs kpsewhich"]
    fn the_table_has_every_symbol_that_latex_and_amssymb_declare() {
        let found = Command::new("kpsewhich").args(["fontmath.ltx", "amsfonts.sty", "amssymb.sty"]).output().unwrap();
        let sources = String::from_utf8(found.stdout).unwrap();
        let sources: String = sources.lines().map(|path| fs::read_to_string(path).unwrap()).collect();
        let declarations = ["DeclareMathSymbol", "DeclareMathDelimiter"].map(|word| sources.split(word).skip(1));
        let commands = declarations.into_iter().flatten().filter_map(|rest| {
            rest.trim_start_matches([' ', '{']).strip_prefix('\\')?.split(|end: char| !end.is_alphabetic()).next()
        });
        let commands: Vec<_> = commands.filter(|name| !name.is_empty() && !name.starts_with("Declare")).collect();
        let used = SYMBOLS.values().flat_map(|source| source.split(['\\', '}']));
        let known: Vec<_> = used.chain(WITHOUT_A_CHARACTER.split_whitespace()).collect();
        let missing: Vec<_> = commands.iter().filter(|name| !known.contains(name)).collect();
        assert!(commands.len() > 400 && missing.is_empty(), "{missing:?} of {}", commands.len());
    }

    #[test]
    #[ignore = "needs pdflatex"]
    fn every_character_of_the_table_compiles_in_every_font() {
        let lines = SYMBOLS.keys().map(|symbol| {
            // Twice, as two scripts in a row must not clash.
            let text = format!("x{symbol}{symbol}x");
            let fonts = ["Variable", "Semantic", "Function", "Domain"];
            let names = fonts.map(|font| format!(r"\denota{font}{{{}}}", mathematics(&text))).concat();
            format!("\\denotaLine{{0}}{{{names}\\denotaCode{{{}}}\\denotaBeside{{{}}}}}\n", code(&text), prose(&text))
        });
        let start = [include_str!("preamble.tex"), include_str!("macros.tex")].concat();
        let source = format!("{start}\\begin{{document}}\n{}\\end{{document}}\n", lines.collect::<String>());
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("symbols.tex"), source).unwrap();
        let arguments = ["-interaction=nonstopmode", "symbols.tex"];
        let status = Command::new("pdflatex").args(arguments).current_dir(&folder).output().unwrap().status;
        let log = String::from_utf8_lossy(&fs::read(folder.path().join("symbols.log")).unwrap()).into_owned();
        assert!(status.success() && !log.contains("Missing character") && !log.contains("invalid in math"), "{log}");
    }
}
