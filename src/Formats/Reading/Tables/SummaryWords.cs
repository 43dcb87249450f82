namespace CpEngine.Formats.Reading;

/// <summary>What a label says of its row.</summary>
internal enum SummaryLabel
{
    None,

    /// <summary>A word such as "max" or "all", which a job might be called too.</summary>
    Weak,

    Average,
    Total,
}

/// <summary>The words that label a row of totals or other figures, in the commoner languages.</summary>
internal static class SummaryWords
{
    /// <summary>Scripts without spaces, and languages that build compounds, hide these within longer words.</summary>
    static readonly string[] TotalStems =
    [
        "gesamt", "totaal", "итог", "合計", "合计", "総計", "总计", "總計", "小計", "小计", "总和", "합계", "총계", "소계",
        "รวม", "कुल", "মোট", "مجموع", "إجمالي", "סה\"כ", "סה״כ", "סך הכל",
    ];

    static readonly string[] AverageStems = ["durchschnitt", "mittelwert", "gemiddeld", "средн", "平均", "평균"];

    /// <summary>
    /// Whether it says "Total" or "Grand total" and no more, as the name of a crew or a material would not.
    /// </summary>
    public static bool IsOnlyTotal(string text) =>
        Heading.KeyOf(text) is "total" or "totals" or "grandtotal" or "subtotal" or "sum" or "summe" or "gesamt";

    public static SummaryLabel Of(string text)
    {
        var (lower, found) = (text.ToLowerInvariant(), SummaryLabel.None);
        foreach (var word in string.Concat(lower.Select(c => char.IsLetter(c) || c is '∑' or '⌀' ? c : ' ')).Split(' '))
        {
            found = OfWord(word) is var label && label > found ? label : found;
        }

        return Array.Exists(TotalStems, lower.Contains) ? SummaryLabel.Total
            : found < SummaryLabel.Average && Array.Exists(AverageStems, lower.Contains) ? SummaryLabel.Average
            : found;
    }

    static SummaryLabel OfWord(string word) => word switch
    {
        "total" or "totals" or "subtotal" or "subtotals" or "sum" or "summary" or "overall" or "altogether"
            or "σ" or "∑"
            or "summe" or "summen" or "zwischensumme" or "ergebnis" or "somme" or "totaux" or "totale" or "totali"
            or "totales" or "totalt" or "somma" or "suma" or "soma" or "som" or "summa" or "yhteensä" or "razem"
            or "łącznie" or "celkem" or "součet" or "spolu" or "összesen" or "toplam" or "ukupno" or "skupaj" or "kokku"
            or "jumlah" or "tổng" or "σύνολο" or "всего" or "сумма" or "разом" or "всього" or "общо" or "計"
            or "jami" or "kopā" or "viso" or "gjithsej" or "samtals" or "jumla" or "جمع"
            => SummaryLabel.Total,
        "average" or "averages" or "avg" or "mean" or "median" or "ø" or "⌀" or "moyenne" or "promedio" or "média"
            or "średnia" or "průměr" or "átlag" or "ortalama" or "keskiarvo" or "genomsnitt" or "gennemsnit"
            => SummaryLabel.Average,
        "min" or "minimum" or "max" or "maximum" or "count" or "anzahl" or "longest" or "shortest" or "all" or "tot"
            or "media" or "schnitt" or "medel" or "stdev" or "stddev" or "deviation" or "variance" => SummaryLabel.Weak,
        _ => SummaryLabel.None,
    };
}
