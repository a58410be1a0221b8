using System.Text.RegularExpressions;

namespace HpcFrft.Cli.Input;

/// <summary>
/// Reads the dates of a column or an option. The whole column settles whether day or month comes first.
/// </summary>
internal static partial class DateColumn
{
    private const string Advice = "Give --date-order dmy or --date-order mdy.";

    /// <summary>Reads --date-order, or returns null if it is not given.</summary>
    public static DateOrder? GivenOrder(OptionValue option) => OptionText.Choice(
        option, "--date-order", ("dmy", DateOrder.Dmy), ("mdy", DateOrder.Mdy), ("ymd", DateOrder.Ymd));

    /// <summary>Reads the date of an option such as --as-of, or returns null if it is not given.</summary>
    public static Moment? OfOption(OptionValue option, string name, Action<string> warn) => option(name) is { } text
        ? Read([text], _ => $"{name}: {BadInputException.Quote(text)}", GivenOrder(option), () => null, warn)[0]
        : null;

    /// <summary>The order that the first telling date shows, such as 15/03/2025, or null if there is none.</summary>
    public static DateOrder? OrderShownBy(IEnumerable<string> cells) =>
        cells.Select(cell => OnlyOrder(DateCell.Read(cell))).FirstOrDefault(order => order is not null);

    /// <summary>Reads every cell as a date, or refuses the first that is none.</summary>
    /// <param name="cells">The cells.</param>
    /// <param name="describe">Names a cell's place and text, for a message.</param>
    /// <param name="given">The order of --date-order.</param>
    /// <param name="elsewhere">Finds the order that other dates of the file show, if these cells show none.</param>
    /// <param name="warn">Receives doubts.</param>
    /// <param name="allowsMonths">Whether a rough date will do, such as a month with no day.</param>
    public static Moment[] Read(
        string[] cells,
        Func<int, string> describe,
        DateOrder? given,
        Func<DateOrder?> elsewhere,
        Action<string> warn,
        bool allowsMonths = false)
    {
        double?[] numbers = Array.ConvertAll(cells, cell => NumberCell.Read(cell)?.Value);
        Func<double, Moment?>? ofNumber = DateNumber.ReadingOf(numbers.OfType<double>(), allowsMonths);
        DateCell?[] texts = [.. cells.Select((cell, row) => numbers[row] is null ? DateCell.Read(cell) : null)];
        DateOrder order = given ?? Settle(texts, cells, describe, elsewhere, warn);

        var moments = new Moment[cells.Length];
        for (int row = 0; row < cells.Length; row++)
        {
            if (texts[row] is { LacksDay: true } && !allowsMonths)
                throw new BadInputException($"{describe(row)} names no day.");
            moments[row] = (numbers[row] is { } number ? ofNumber?.Invoke(number) : texts[row]?.In(order))
                ?? throw new BadInputException(describe(row) + (texts[row] is { Order: null }
                    ? $" is not a date in the order {order.ToString().ToLowerInvariant()}. See --date-order."
                    : " is not a date such as 2025-03-15."));
        }
        RequireAllDigits(cells, moments, describe, allowsMonths ? warn : null);
        return moments;
    }

    /// <summary>
    /// A spreadsheet saves a Unix time as 1.74191E+12, which is hours off and may fall on another day. That changes
    /// a maturity. It leaves the order of a history as it was, so there <paramref name="warn"/> is enough.
    /// </summary>
    private static void RequireAllDigits(
        string[] cells, Moment[] moments, Func<int, string> describe, Action<string>? warn)
    {
        int row = Array.FindIndex(moments, moment => moment.Clock.Ticks % TimeSpan.TicksPerHour != 0);
        if (row < 0 || !Array.TrueForAll(cells, Shortened().IsMatch))
            return;
        string fault = $"{describe(row)} has lost digits, so it may be hours off. Save it with all its digits.";
        if (warn is null)
            throw new BadInputException(fault);
        warn(fault);
    }

    private static DateOrder? OnlyOrder(DateCell? date) => (date?.In(DateOrder.Dmy), date?.In(DateOrder.Mdy)) switch
    {
        (not null, null) => DateOrder.Dmy,
        (null, not null) => DateOrder.Mdy,
        _ => null,
    };

    private static DateOrder Settle(
        DateCell?[] dates, string[] cells, Func<int, string> describe, Func<DateOrder?> elsewhere, Action<string> warn)
    {
        int dayFirst = Array.FindIndex(dates, date => OnlyOrder(date) == DateOrder.Dmy);
        int monthFirst = Array.FindIndex(dates, date => OnlyOrder(date) == DateOrder.Mdy);
        if (dayFirst >= 0 && monthFirst >= 0)
        {
            (string first, int other) = dayFirst > monthFirst ? ("day", monthFirst) : ("month", dayFirst);
            throw new BadInputException($"{describe(Math.Max(dayFirst, monthFirst))} has its {first} first, "
                + $"unlike {BadInputException.Quote(cells[other])} above it.");
        }
        if (dayFirst >= 0 || monthFirst >= 0)
            return dayFirst >= 0 ? DateOrder.Dmy : DateOrder.Mdy;

        int open = Array.FindIndex(dates, date => date?.In(DateOrder.Dmy) != date?.In(DateOrder.Mdy));
        if (open < 0)
            return DateOrder.Dmy;
        if (elsewhere() is { } shown)
            return shown;

        // Where dates are written with points, the day comes first.
        if (cells[open].FirstOrDefault(c => c is '.' or '/' or '-') != '.')
            throw new BadInputException($"{describe(open)} is ambiguous: day or month may come first. {Advice}");
        warn($"{describe(open)} is read with its day first. If its month comes first, give --date-order mdy.");
        return DateOrder.Dmy;
    }

    [GeneratedRegex(@"^\s*[0-9][.,][0-9]{1,5}[eE]\+?(0?9|1[0-9])\s*$")]
    private static partial Regex Shortened();
}
