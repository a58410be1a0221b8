namespace HpcFrft.Cli.Input;

/// <summary>A date as it was written, with its time of day and its zone if it has them.</summary>
/// <param name="Clock">The local date and time.</param>
/// <param name="HasTime">Whether the time of day means something.</param>
/// <param name="Offset">How far the clock is ahead of UTC, if that is known.</param>
internal readonly record struct Moment(DateTime Clock, bool HasTime = false, TimeSpan? Offset = null)
{
    /// <summary>The day count is Actual/365.</summary>
    public const double DaysInYear = 365;

    /// <summary>A number that rises with time. A clock with no zone counts as UTC.</summary>
    public long Ticks => Clock.Ticks - (Offset?.Ticks ?? 0);

    /// <summary>A time in New York, by the daylight-saving rule in force since 2007.</summary>
    public static Moment InNewYork(DateTime clock)
    {
        DateTime SundayFrom(int month, int day)
        {
            var date = new DateTime(clock.Year, month, day);
            return date.AddDays((7 - (int)date.DayOfWeek) % 7);
        }
        bool isSummer = clock >= SundayFrom(month: 3, day: 8) && clock < SundayFrom(month: 11, day: 1);
        return new Moment(clock, HasTime: true, TimeSpan.FromHours(isSummer ? -4 : -5));
    }

    /// <summary>The years until a later moment. They count whole days, unless both have a time of day.</summary>
    public double YearsUntil(Moment end)
    {
        TimeSpan span = HasTime && end.HasTime
            ? end.Clock - Clock - (end.Offset - Offset ?? TimeSpan.Zero)
            : end.Clock.Date - Clock.Date;
        return span.TotalDays / DaysInYear;
    }

    public override string ToString()
    {
        string text = Clock.ToString(HasTime ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd", CultureInfo.InvariantCulture);
        return !HasTime || Offset is not { } offset ? text
            : offset == TimeSpan.Zero ? $"{text} UTC"
            : $"{text} {(offset < TimeSpan.Zero ? '-' : '+')}{offset:hh\\:mm}";
    }
}
