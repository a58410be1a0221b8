namespace HpcFrft.Backends;

/// <summary>The options that every plan takes.</summary>
public sealed class PlanOptions
{
    internal static readonly PlanOptions Default = new();

    /// <summary>The FFT to run on. The default is the <see cref="ManagedBackend"/>.</summary>
    /// <exception cref="ArgumentNullException">The value is null.</exception>
    public Backend Backend
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Backend));
    } = new ManagedBackend();

    /// <summary>
    /// The most threads that one call uses, the caller's included; the default is 1. Batches are shared out on every backend,
    /// and large transforms on the managed one. No more are used than there are processors, and results do not depend on the number.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is below 1.</exception>
    public int Threads
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1, nameof(Threads));
            field = value;
        }
    } = 1;

    internal int UsableThreads => Math.Min(Threads, Environment.ProcessorCount);

    internal Convolver CreateConvolver(int length) => Backend.CreateConvolver(length, UsableThreads);
}
