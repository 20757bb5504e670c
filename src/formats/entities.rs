//! The character references of GML and Pajek: `&#233;`, `&quot;` and HTML's `&eacute;`.

use std::borrow::Cow;

/// HTML 4's entity names, in runs of consecutive code points. A `-` marks a gap.
const NAMES: [(u32, &str); 10] = [
    (0x22, "quot - - - amp apos"),
    (0x3c, "lt - gt"),
    (
        0xa0,
        "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr \
         deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest \
         Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml \
         ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig \
         agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml \
         eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml",
    ),
    (0x152, "OElig oelig - - - - - - - - - - - - Scaron scaron"),
    (0x178, "Yuml"),
    (
        0x391,
        "Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho - \
         Sigma Tau Upsilon Phi Chi Psi Omega - - - - - - - \
         alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigmaf \
         sigma tau upsilon phi chi psi omega",
    ),
    (
        0x2013,
        "ndash mdash - - - lsquo rsquo sbquo - ldquo rdquo bdquo - dagger Dagger bull - - - hellip",
    ),
    (0x20ac, "euro"),
    (0x2122, "trade"),
    (0x2190, "larr uarr rarr darr harr"),
];

/// The text with its references expanded. Any other `&` is a plain character.
pub fn expand(text: &str) -> Cow<'_, str> {
    let Some((start, rest)) = text.split_once('&') else { return text.into() };
    let mut plain = start.to_owned();
    for part in rest.split('&') {
        let reference =
            part.split_once(';').and_then(|(name, after)| Some((character(name)?, after)));
        let (first, after) = reference.unwrap_or(('&', part));
        plain.push(first);
        plain.push_str(after);
    }
    plain.into()
}

fn character(name: &str) -> Option<char> {
    let code = match name.strip_prefix('#') {
        Some(number) => match number.strip_prefix('x') {
            Some(hex) => u32::from_str_radix(hex, 16).ok(),
            None => number.parse().ok(),
        },
        None => NAMES.iter().find_map(|&(first, names)| {
            (first..).zip(names.split(' ')).find(|&(_, it)| it == name && it != "-").map(|it| it.0)
        }),
    };
    char::from_u32(code?).filter(|&it| it != '\0')
}
