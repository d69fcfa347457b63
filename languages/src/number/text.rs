//! Numerals, as §7.1.1 of R5RS has them.

use super::{Form, NO_COMPLEX, Number};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Zero};
use std::fmt;

/// Past this, a short numeral such as `#e1e999999999` would take minutes to read.
const LARGEST_EXACT_EXPONENT: u64 = 100_000;

/// A number, or the reason why a numeral has no value here.
type Reading = Result<Number, &'static str>;

impl Number {
    /// Reads `text`, if it is a numeral. A prefix such as `#x` overrides `radix`.
    pub(crate) fn read(text: &str, radix: u32) -> Option<Reading> {
        if !text.starts_with(|first: char| first.is_digit(radix) || "#+-.".contains(first))
            || matches!(text, "+" | "-" | "...")
        {
            return None;
        }
        let text = text.to_ascii_lowercase();
        let (mut rest, mut own_radix, mut exact) = (text.as_str(), None, None);
        while let Some((mark, after)) = rest.strip_prefix('#').and_then(|marked| marked.split_at_checked(1)) {
            match (mark, own_radix, exact) {
                ("b", None, _) => own_radix = Some(2),
                ("o", None, _) => own_radix = Some(8),
                ("d", None, _) => own_radix = Some(10),
                ("x", None, _) => own_radix = Some(16),
                ("e" | "i", _, None) => exact = Some(mark == "e"),
                _ => return None,
            }
            rest = after;
        }
        let radix = own_radix.unwrap_or(radix);
        real(rest, radix, exact).or_else(|| is_complex(rest, radix).then_some(Err(NO_COMPLEX)))
    }

    /// A numeral that reads back as this number in `radix`.
    pub(crate) fn in_radix(&self, radix: u32) -> String {
        let Some(ratio) = self.to_ratio().filter(|_| radix != 10) else { return self.to_string() };
        // Only decimal numerals have a point.
        let prefix = if self.is_exact() { "" } else { "#i" };
        let below = if ratio.is_integer() { String::new() } else { format!("/{}", ratio.denom().to_str_radix(radix)) };
        format!("{prefix}{}{below}", ratio.numer().to_str_radix(radix))
    }
}

fn real(text: &str, radix: u32, exact: Option<bool>) -> Option<Reading> {
    let unsigned = text.strip_prefix(['+', '-']);
    let magnitude = match unsigned {
        Some("inf.0" | "nan.0") if exact == Some(true) => Err("this number has no exact value"),
        Some("inf.0") => Ok(f64::INFINITY.into()),
        Some("nan.0") => Ok(f64::NAN.into()),
        _ => {
            let digits = unsigned.unwrap_or(text);
            fraction(digits, radix, exact).or_else(|| (radix == 10).then(|| decimal(digits, exact))?)?
        }
    };
    Some(magnitude.map(|magnitude| if text.starts_with('-') { -&magnitude } else { magnitude }))
}

/// Digits, and then any number of `#`, each of which is a digit that is not known.
fn natural(text: &str, radix: u32) -> Option<BigInt> {
    let known = text.trim_end_matches('#');
    let is_valid = !known.is_empty() && known.chars().all(|digit| digit.is_digit(radix));
    is_valid.then(|| BigInt::parse_bytes(text.replace('#', "0").as_bytes(), radix))?
}

fn fraction(text: &str, radix: u32, exact: Option<bool>) -> Option<Reading> {
    let value = match text.split_once('/') {
        None => Number::from(natural(text, radix)?),
        Some((above, below)) => match (natural(above, radix)?, natural(below, radix)?) {
            (_, below) if below.is_zero() => return Some(Err("this fraction divides by zero")),
            (above, below) => BigRational::new(above, below).into(),
        },
    };
    Some(Ok(value.exact_if(exact.unwrap_or(!text.contains('#')))))
}

fn decimal(text: &str, exact: Option<bool>) -> Option<Reading> {
    let (mantissa, exponent) = text.split_once(['e', 's', 'f', 'd', 'l']).unwrap_or((text, "0"));
    let (whole, part) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = natural(&format!("{whole}{part}"), 10)?;
    let nearest: f64 = format!("{}e{exponent}", mantissa.replace('#', "0")).parse().ok()?;
    if exact != Some(true) {
        return Some(Ok(nearest.into()));
    }
    let exponent = exponent.parse::<i64>().ok().filter(|exponent| exponent.unsigned_abs() <= LARGEST_EXACT_EXPONENT);
    Some(exponent.ok_or("the exponent of an exact numeral is past the limit of 100000").map(|exponent| {
        let scale = Pow::pow(BigRational::from(BigInt::from(10)), exponent - part.len() as i64);
        (scale * digits).into()
    }))
}

fn is_complex(text: &str, radix: u32) -> bool {
    let is_real = |part: &str| real(part, radix, Some(false)).is_some();
    if let Some((magnitude, angle)) = text.split_once('@') {
        return is_real(magnitude) && is_real(angle);
    }
    let Some(parts) = text.strip_suffix('i') else { return false };
    // The last sign may be that of an exponent.
    parts.rmatch_indices(['+', '-']).take(2).any(|(sign, _)| {
        let (real_part, imaginary_part) = parts.split_at(sign);
        (real_part.is_empty() || is_real(real_part)) && (imaginary_part.len() == 1 || is_real(imaginary_part))
    })
}

/// The shortest decimal numeral that reads back as the number.
impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Integer(integer) => integer.fmt(formatter),
            Form::Ratio(ratio) => (**ratio).fmt(formatter),
            Form::Inexact(real) if real.is_nan() => formatter.write_str("+nan.0"),
            Form::Inexact(real) if real.is_infinite() => write!(formatter, "{real:+}.0"),
            Form::Inexact(real) if *real != 0.0 && !(1e-7..1e21).contains(&real.abs()) => write!(formatter, "{real:e}"),
            Form::Inexact(real) if real.fract() == 0.0 => write!(formatter, "{real}.0"),
            Form::Inexact(real) => real.fmt(formatter),
        }
    }
}
