namespace HpcFrft.Cli.Input;

/// <summary>Dates that are written as one number: Excel serials, Unix times, and digits such as 20250315.</summary>
internal static class DateNumber
{
    /// <summary>As an Excel serial this is a day in 1927, and no contract runs for so many years.</summary>
    public const double Least = 10_000;

    /// <summary>Excel counts a 29 February 1900, so serials up to that day are off by one.</summary>
    private const double FirstTrueSerial = 61;

    /// <summary>
    /// A serial in 2173, and a Unix time in seconds in 1973. No date is written as a number in between.
    /// </summary>
    private const double LargestSerial = 1e5, LeastUnixTime = 1e8;

    /// <summary>In seconds this is the year 5138, so a larger Unix time is in a finer unit.</summary>
    private const double LargestUnixTime = 1e11;

    private static readonly DateTime SerialZero = new(1899, 12, 30);

    /// <summary>
    /// Chooses one reading for a whole column by its typical size, since a Unix time near 1970 is a small number.
    /// Returns null if the numbers are no dates. The reading returns null for a number that does not fit it.
    /// </summary>
    public static Func<double, Moment?>? ReadingOf(IEnumerable<double> numbers, bool allowsMonths)
    {
        double[] sorted = [.. numbers.OrderBy(Math.Abs)];
        double typical = sorted.Length == 0 ? 0 : Math.Abs(sorted[sorted.Length / 2]);
        if (typical < LargestSerial)
            return typical >= Least ? OfSerial : null;
        if (typical < LeastUnixTime)
            return OfDigits(typical, allowsMonths) is null ? null : number => OfDigits(number, allowsMonths);
        if (Array.TrueForAll(sorted, number => OfDigits(number, allowsMonths: false) is not null))
            return number => OfDigits(number, allowsMonths: false);

        double unitsInSecond = 1;
        while (typical / unitsInSecond >= LargestUnixTime && unitsInSecond < 1e9)
            unitsInSecond *= 1000;
        return number => After(DateTime.UnixEpoch, number / unitsInSecond, TimeSpan.Zero);
    }

    /// <summary>Serials keep about five decimals of a day, so their times are rounded to seconds.</summary>
    private static Moment? OfSerial(double days) => days is >= FirstTrueSerial and < LargestSerial
        ? After(SerialZero, Math.Round(days * TimeSpan.SecondsPerDay), offset: null)
        : null;

    /// <summary>Reads yyyyMMdd, with or without a time after it, or yyyyMM.</summary>
    private static Moment? OfDigits(double number, bool allowsMonths)
    {
        const string Longest = "yyyyMMddHHmmss";
        string digits = number.ToString(CultureInfo.InvariantCulture);
        bool hasLength = digits.Length is 8 or 12 or 14 || (allowsMonths && digits.Length == 6);
        return hasLength
            && DateTime.TryParseExact(
                digits, Longest[..digits.Length], CultureInfo.InvariantCulture, default, out var clock)
            && clock.Year is >= 1800 and < 2200
                ? new Moment(clock, HasTime: digits.Length > 8)
                : null;
    }

    private static Moment? After(DateTime zero, double seconds, TimeSpan? offset)
    {
        const double ThreeCenturies = 1e10;
        if (Math.Abs(seconds) >= ThreeCenturies)
            return null;
        DateTime clock = zero.AddTicks((long)Math.Round(seconds * 1e6) * TimeSpan.TicksPerMicrosecond);
        return new Moment(clock, HasTime: clock != clock.Date, offset);
    }
}
