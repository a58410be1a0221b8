using System.Numerics;
using System.Runtime.CompilerServices;
using HpcFrft.Backends;

namespace HpcFrft.Fftw;

/// <summary>Runs plans on the system's FFTW: interleaved, out of place and at lengths that it likes.</summary>
/// <remarks>FFTW is under the GPL. This package holds none of it, but distributing FFTW with your application brings its terms.</remarks>
public sealed class FftwBackend : FftBackend
{
    /// <summary>Makes the backend, and loads FFTW if that is not yet done.</summary>
    /// <param name="effort">How hard FFTW looks for a fast plan.</param>
    /// <param name="timeLimit">
    /// About how long it may look for each, before it settles for less effort.
    /// The default is three seconds, and <see cref="Timeout.InfiniteTimeSpan"/> is no limit.
    /// FFTW keeps a time-out as wisdom, and searches that length again only under a longer limit.
    /// </param>
    /// <exception cref="DllNotFoundException">FFTW is not available. The message says what was tried, and how to install it.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The effort is unknown, or the limit is negative.</exception>
    public FftwBackend(FftwEffort effort = FftwEffort.Measure, TimeSpan? timeLimit = null)
    {
        if (!Enum.IsDefined(effort))
            throw new ArgumentOutOfRangeException(nameof(effort), $"effort must be one of {string.Join(", ", Enum.GetNames<FftwEffort>())}, but is {effort}.");
        if (timeLimit < TimeSpan.Zero && timeLimit != Timeout.InfiniteTimeSpan)
            throw new ArgumentOutOfRangeException(nameof(timeLimit), $"timeLimit must not be negative, but is {timeLimit}.");
        FftwLibrary.Require();
        Effort = effort;
        TimeLimit = timeLimit ?? TimeSpan.FromSeconds(3);
    }

    /// <inheritdoc/>
    public override string Name => "fftw";

    /// <summary>How hard FFTW looks for a fast plan.</summary>
    public FftwEffort Effort { get; }

    /// <summary>About how long it may look for each.</summary>
    public TimeSpan TimeLimit { get; }

    /// <summary>The next power of two, times 1, 3, 5, 9 or 15.</summary>
    protected override int GoodLength(int minimum)
    {
        int[] oddFactors = [1, 3, 5, 9, 15];
        return oddFactors.Min(odd => odd * (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(8, (minimum + odd - 1) / odd)));
    }

    /// <inheritdoc/>
    protected override Fft CreateFft(int length)
    {
        uint flags = Effort switch
        {
            FftwEffort.Estimate => Native.Estimate,
            FftwEffort.Patient => Native.Patient,
            FftwEffort.WisdomOnly => Native.WisdomOnly,
            _ => Native.Measure,
        };
        PlanHandle plan = Planner.Plan(length, flags | Native.DestroyInput, TimeLimit == Timeout.InfiniteTimeSpan ? Native.NoTimeLimit : TimeLimit.TotalSeconds);
        if (!plan.IsInvalid)
            return new PlannedFft(plan);
        plan.Dispose();
        string reason = Effort == FftwEffort.WisdomOnly
            ? ": its wisdom has none. Measure that length first, with a timeLimit that lets the search finish."
            : ".";
        throw new InvalidOperationException($"FFTW made no plan of length {length}{reason}");
    }

    private sealed class PlannedFft(PlanHandle plan) : Fft
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override unsafe void Forward(Span<Complex> input, Span<Complex> output)
        {
            fixed (Complex* from = input, to = output)
                Native.Execute(plan, from, to);
        }

        protected override void Dispose(bool disposing)
        {
            plan.Dispose();
            base.Dispose(disposing);
        }
    }
}
