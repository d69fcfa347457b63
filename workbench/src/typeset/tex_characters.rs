//! Any text in TeX. No character of it can act as a command.

/// The commands for α to ω, in Unicode's order.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma \
    tau upsilon varphi chi psi omega";

const SYMBOLS: &str = r"Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega ⟦\denotaOpen ⟧\denotaClose
    ⟨\langle ⟩\rangle ⊥\bot ⊤\top →\rightarrow ⇒\Rightarrow ⇐\Leftarrow ↦\mapsto ↓\downarrow †\dagger §\S ∈\in ×\times
    ≠\neq ≤\leq ≥\geq ∧\wedge ∨\vee ¬\neg ∪\cup ∩\cap ⊑\sqsubseteq ⊗\otimes ⊕\oplus ⊸\multimap ♯^\sharp ♭^\flat ♮^\natural
    …\ldots −- ⊔\sqcup ⊓\sqcap ∇\nabla ⋃\bigcup ∥\parallel ⋆\star ∗\ast ⊆\subseteq ∅\emptyset ·\cdot ÷\div
    ⁺^+ ′^\prime ″^{\prime\prime} ⁿ^n ≡\equiv ∞\infty ∘\circ ℬ\mathcal{B} ℰ\mathcal{E} ℱ\mathcal{F} ℋ\mathcal{H} ℐ\mathcal{I}
    ℒ\mathcal{L} ℳ\mathcal{M} ℛ\mathcal{R} ₚ_p ᵥ_v ₛ_s";

/// What sets a character other than ASCII in mathematics, if anything does.
fn symbol(character: char) -> Option<String> {
    let after = |first: char| character as u32 - first as u32;
    match character {
        'ο' => Some("o".to_owned()),
        'α'..='ω' => GREEK.split(' ').nth(after('α') as usize).map(|name| format!(r"\{name}")),
        '𝒜'..='𝒵' => char::from_u32('A' as u32 + after('𝒜')).map(|letter| format!(r"\mathcal{{{letter}}}")),
        '₀'..='₉' => Some(format!("_{}", after('₀'))),
        _ => SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(character)).map(str::to_owned),
    }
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
        'À'..='ÿ' if !"ÐðÞþ×÷".contains(character) => character.into(),
        _ => symbol(character)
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
        _ => match symbol(letter).filter(|_| !letter.is_ascii()) {
            Some(script) if script.starts_with(['^', '_']) => format!("{{}}{script}"),
            Some(symbol) => format!("{{{symbol}}}"),
            None => format!(r"\text{{{}}}", character(letter, false)),
        },
    };
    text.chars().map(set).collect()
}
