//! The signs and codes of currencies.

/// Each currency's spellings. The list is fixed, so that a key such as `ABC-5` is no amount.
#[rustfmt::skip]
const CURRENCIES: &[&[&str]] = &[
    &["$", "US$", "USD", "＄"], &["€", "EUR"], &["£", "GBP", "￡"], &["¥", "JPY", "￥", "円"],
    &["CNY", "RMB", "CN¥", "元"], &["₹", "INR", "Rs", "Rs."], &["₩", "KRW", "￦"], &["₽", "RUB"],
    &["₺", "TRY"], &["₪", "ILS"], &["₴", "UAH"], &["₫", "VND"], &["₦", "NGN"], &["₱", "PHP"],
    &["฿", "THB"], &["R$", "BRL"], &["A$", "AU$", "AUD"], &["C$", "CA$", "CAD"], &["NZ$", "NZD"],
    &["HK$", "HKD"], &["S$", "SGD"], &["MX$", "MXN"], &["NT$", "TWD"], &["CHF", "Fr."],
    &["kr", "kr.", "Kr", "Kr."], &["SEK"], &["NOK"], &["DKK"], &["ISK"], &["zł", "PLN"],
    &["Kč", "CZK"], &["Ft", "HUF"], &["lei", "RON"], &["Rp", "IDR"], &["MYR"], &["ZAR"], &["AED"],
    &["SAR"], &["EGP"], &["ARS"], &["CLP"], &["COP"], &["PKR"], &["KES"],
];

/// The currency that a sign or a code stands for, in one spelling.
pub fn named(sign: &str) -> Option<&'static str> {
    CURRENCIES.iter().find(|spellings| spellings.contains(&sign)).map(|spellings| spellings[0])
}

/// The character, if the text is one of Unicode's currency signs.
pub fn symbol(sign: &str) -> Option<char> {
    let only = sign.parse().ok()?;
    matches!(only, '¢'..='¥' | '֏' | '؋' | '৳' | '៛' | '\u{20A0}'..='\u{20CF}' | '﷼')
        .then_some(only)
}
