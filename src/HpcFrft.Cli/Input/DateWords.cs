namespace HpcFrft.Cli.Input;

/// <summary>The words in a date: months, weekdays and time zones. Letter case does not matter.</summary>
internal static class DateWords
{
    /// <summary>Of "juin" and "juillet", three letters do not say which is meant. Such a prefix is no month.</summary>
    private const int ShortestPrefix = 3;

    /// <summary>English, German, French, Spanish, Italian, Portuguese, Dutch, Polish and Russian.</summary>
    private static readonly string[] MonthNames =
    [
        "january januar jänner janvier enero gennaio janeiro januari stycznia января январь",
        "february februar février fevrier febrero febbraio fevereiro februari lutego февраля февраль",
        "march märz mrz mars marzo março maart mrt marca марта",
        "april avril abril aprile kwietnia апреля апрель",
        "may mai mayo maggio maio mei maja мая май",
        "june juni juin junio giugno junho czerwca июня июнь",
        "july juli juillet julio luglio julho lipca июля июль",
        "august août aout agosto augustus sierpnia августа",
        "september septembre septiembre settembre setembro września сентября сентябрь",
        "october oktober octobre octubre ottobre outubro października октября октябрь",
        "november novembre noviembre novembro listopada ноября ноябрь",
        "december dezember décembre decembre diciembre dicembre dezembro grudnia декабря декабрь",
    ];

    private static readonly Dictionary<string, int> Months = MonthNames
        .SelectMany((names, index) => Prefixes(names).Select(prefix => (prefix, month: index + 1)))
        .Distinct()
        .GroupBy(entry => entry.prefix)
        .Where(entries => entries.Count() == 1)
        .ToDictionary(entries => entries.Key, entries => entries.First().month, StringComparer.OrdinalIgnoreCase);

    /// <summary>Weekdays, endings such as that of "3rd", and the little words between the parts of a date.</summary>
    private static readonly HashSet<string> Fillers = new(
        [
            .. Prefixes("monday tuesday wednesday thursday friday saturday sunday"),
            .. "st nd rd th of at um à a las alle às om de r г в 年 月 日 년 월 일 z utc gmt".Split(' '),
        ],
        StringComparer.OrdinalIgnoreCase);

    /// <summary>The month from 1 to 12 that a word names or abbreviates, or 0.</summary>
    public static int Month(string word) => Months.GetValueOrDefault(word);

    public static bool IsFiller(string word) => Fillers.Contains(word);

    /// <summary>How many hours a zone is ahead of UTC, or null if it is not one of the exchanges' zones.</summary>
    public static int? HoursOfZone(string zone) => zone.ToUpperInvariant() switch
    {
        "Z" or "UTC" or "GMT" => 0,
        "BST" or "CET" or "MEZ" => 1,
        "CEST" or "MESZ" => 2,
        "HKT" or "SGT" => 8,
        "JST" or "KST" => 9,
        "AEST" => 10,
        "AEDT" => 11,
        "EDT" => -4,
        "EST" or "CDT" => -5,
        "CST" or "MDT" => -6,
        "MST" or "PDT" => -7,
        "PST" => -8,
        _ => null,
    };

    private static IEnumerable<string> Prefixes(string names) => names.Split(' ').SelectMany(
        name => Enumerable.Range(ShortestPrefix, name.Length - ShortestPrefix + 1).Select(length => name[..length]));
}
