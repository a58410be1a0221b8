using System.Text.RegularExpressions;

namespace HpcFrft.Cli.Input;

/// <summary>The order of the day, the month and the year in a date of three numbers.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>
/// A date in words or with separators, split into its parts. Which part is the day may still be open.
/// </summary>
/// <param name="Parts">The three numbers as they stand, with a month's name as its number.</param>
/// <param name="Order">Their order, if the cell's form shows it.</param>
/// <param name="Time">The time of day, if there is one.</param>
/// <param name="Zone">The text after the time.</param>
internal readonly partial record struct DateCell((int, int, int) Parts, DateOrder? Order, TimeSpan? Time, string Zone)
{
    private const int Shortest = 6, Longest = 80;

    /// <summary>A year of two digits lies between 1950 and 2049, as in spreadsheets.</summary>
    private const int FirstShortYear = 1950;

    /// <summary>Whether the cell names only a month. Its day is then the first.</summary>
    public bool LacksDay { get; private init; }

    /// <summary>Whether the year has two digits, so that it could also be the first of the parts.</summary>
    public bool HasShortYear { get; private init; }

    /// <summary>Splits a date, or returns null if the text does not have the form of one.</summary>
    public static DateCell? Read(ReadOnlySpan<char> cell)
    {
        cell = Cell.Plain(cell);
        if (cell.Length is < Shortest or > Longest)
            return null;

        // Most files hold only this form, which needs no search.
        if (cell is [_, _, _, _, '-', _, _, '-', _, _] && DateOnly.TryParseExact(cell, "O", out DateOnly iso))
            return new DateCell((iso.Year, iso.Month, iso.Day), DateOrder.Ymd, Time: null, Zone: "");

        string text = Initials(ZoneRemark().Replace(cell.ToString(), ""));
        Match clock = Clock().Match(text);
        TimeSpan? time = clock.Success ? TimeOf(clock) : null;
        if (clock.Success && time is null)
            return null;
        DateCell? date = DateOf(clock.Success ? text.Remove(clock.Index, clock.Length).Insert(clock.Index, " ") : text);
        return date is null ? null : date.Value with { Time = time, Zone = clock.Groups["zone"].Value.Trim() };
    }

    /// <summary>Reads a cell that holds only a time of day.</summary>
    public static TimeSpan? ReadTime(ReadOnlySpan<char> cell)
    {
        string text = Cell.Plain(cell).ToString();
        return Clock().Match(text) is { Success: true } clock && clock.Length == text.Length ? TimeOf(clock) : null;
    }

    /// <summary>The moment if the parts are in this order, or null if there is no such day.</summary>
    public Moment? In(DateOrder order)
    {
        (int a, int b, int c) = Parts;
        bool yearFirst = order == DateOrder.Ymd && HasShortYear && Order != DateOrder.Mdy;
        (int year, int month, int day) = (yearFirst ? DateOrder.Ymd : Order ?? order) switch
        {
            DateOrder.Dmy => (c, b, a),
            DateOrder.Mdy => (c, a, b),
            _ => (a, b, c),
        };
        if (HasShortYear)
            year = FirstShortYear + ((year + 100 - (FirstShortYear % 100)) % 100);
        if (DayOf(year, month, day) is not { } date)
            return null;

        DateTime clock = date + (Time ?? TimeSpan.Zero);
        return Zone.ToUpperInvariant() is "ET" or "AMERICA/NEW_YORK" or "US/EASTERN"
            ? Moment.InNewYork(clock)
            : new Moment(clock, Time is not null, OffsetOf(Zone));
    }

    /// <summary>The day, if it exists in a year from 1600 to 2999. Other years are slips or other numbers.</summary>
    public static DateTime? DayOf(int year, int month, int day) =>
        year is >= 1600 and < 3000 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;

    /// <summary>Shortens a zone such as Eastern Standard Time to EST.</summary>
    private static string Initials(string text) =>
        LongZone().Replace(text, zone => string.Concat(zone.Value.Split(' ').Select(word => word[0])));

    private static DateCell? DateOf(string text)
    {
        List<string> numbers = [];
        (int month, int monthPlace) = (0, 0);
        foreach (ValueMatch match in Token().EnumerateMatches(text))
        {
            string token = text.Substring(match.Index, match.Length);
            if (char.IsAsciiDigit(token[0]))
                numbers.Add(token);
            else if (month == 0 && DateWords.Month(token) > 0)
                (month, monthPlace) = (DateWords.Month(token), numbers.Count);
            else if (!DateWords.IsFiller(token))
                return null;
        }
        return month > 0 ? WithMonthName(numbers, month, monthPlace) : OfNumbers(numbers, text.Trim());
    }

    private static DateCell? WithMonthName(List<string> numbers, int month, int monthPlace) => numbers switch
    {
        [{ Length: 4 } year] => Of(year, month, "1", DateOrder.Ymd) with { LacksDay = true },
        [{ Length: 4 } year, { Length: <= 2 } day] => Of(year, month, day, DateOrder.Ymd),
        [{ Length: <= 2 } day, { Length: 2 or 4 } year] when monthPlace == 0 =>
            new DateCell((month, Whole(day), Whole(year)), DateOrder.Mdy, null, "") { HasShortYear = year.Length == 2 },
        [{ Length: <= 2 } day, { Length: 2 or 4 } year] => Of(day, month, year, DateOrder.Dmy),
        _ => null,
    };

    private static DateCell? OfNumbers(List<string> numbers, string text) => numbers switch
    {
        _ when Cell.IsNumber(text) && numbers is not [{ Length: 8 }] => null,
        [{ Length: 8 } all] => Of(all[..4], Whole(all[4..6]), all[6..], DateOrder.Ymd),
        [{ Length: 4 } year, { Length: 2 } month] =>
            Of(year, Whole(month), "1", DateOrder.Ymd) with { LacksDay = true },
        _ when CommaBetweenDigits().IsMatch(text) => null,
        [{ Length: 4 } year, { Length: <= 2 } month, { Length: <= 2 } day] =>
            Of(year, Whole(month), day, DateOrder.Ymd),
        [{ Length: <= 2 } first, { Length: <= 2 } second, { Length: 2 or 4 } year] =>
            Of(first, Whole(second), year, null),
        _ => null,
    };

    private static DateCell Of(string first, int second, string third, DateOrder? order) =>
        new((Whole(first), second, Whole(third)), order, null, "") { HasShortYear = first.Length + third.Length <= 4 };

    private static TimeSpan? TimeOf(Match clock)
    {
        (int hour, int minute) = (Whole(clock.Groups["hour"].Value), Whole(clock.Groups["minute"].Value));
        string seconds = "0" + clock.Groups["second"].Value.Replace(',', '.');
        double second = double.Parse(seconds, CultureInfo.InvariantCulture);
        if (clock.Groups["half"].Success && hour <= 12)
            hour = (hour % 12) + (clock.Groups["half"].Value is "p" or "P" ? 12 : 0);
        return hour < 24 && minute < 60 && second < 61
            ? new TimeSpan(hour, minute, 0) + TimeSpan.FromTicks((long)Math.Round(second * TimeSpan.TicksPerSecond))
            : null;
    }

    private static TimeSpan? OffsetOf(string zone)
    {
        if (zone.Length == 0)
            return null;
        if (SignedOffset().Match(zone) is not { Success: true } offset)
            return DateWords.HoursOfZone(zone) is { } hours ? TimeSpan.FromHours(hours) : null;
        var size = new TimeSpan(Whole(offset.Groups[2].Value), Whole("0" + offset.Groups[3].Value), 0);
        return offset.Groups[1].Value == "+" ? size : -size;
    }

    private static int Whole(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    /// <summary>A time such as 16:00, 4:00:00 PM EDT, T16:00:00.5+01:00 or, after 20250315, T160000.</summary>
    [GeneratedRegex(
        """
        ( ((?<=[0-9])T|(?<![0-9])) (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{2}) (:(?<second>[0-9]{2}([.,][0-9]+)?))?
        | (?<=^[0-9]{8})[T\s] (?<hour>[0-9]{2}) (?<minute>[0-9]{2}) (?<second>[0-9]{2})? )
        (\s* (?<half>[AP]) (\.\s?)?M\b\.?)?
        (?<zone> (\s* \p{L}+(/[\p{L}_]+)?)? (\s* [-+\u2212] [0-9]{1,2} (:?[0-9]{2})?)? )
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Clock();

    /// <summary>The zone's name that JavaScript and Java add in brackets after an offset.</summary>
    [GeneratedRegex(@"(?<=[-+][0-9]{2}:?[0-9]{2}|Z)\s*(\([^()]+\)|\[[^][]+\])$")]
    private static partial Regex ZoneRemark();

    [GeneratedRegex(@"(?<=:[0-9]{2}( [AP]M)? )(Eastern|Central|Mountain|Pacific)( Standard| Daylight)? Time$")]
    private static partial Regex LongZone();

    [GeneratedRegex(@"([-+\u2212])([0-9]{1,2}):?([0-9]{2})?$")]
    private static partial Regex SignedOffset();

    /// <summary>Digits, letters, or any other character that does not separate the parts of a date.</summary>
    [GeneratedRegex(@"[0-9]+|\p{L}+|[^-\s/.,'@]")]
    private static partial Regex Token();

    [GeneratedRegex("[0-9], ?[0-9]")]
    private static partial Regex CommaBetweenDigits();
}
