using HpcFrft.Simd;

namespace HpcFrft.Backends;

/// <summary>The seam between plans and backends: cyclic convolution of one length, whole or in halves.</summary>
/// <remarks>
/// A spectrum is blocked, and its order is the backend's own business: only elementwise arithmetic is done on it.
/// No transform scales, so a kernel carries the 1 / <see cref="Length"/>. Spectra and work areas start on a cache line.
/// </remarks>
internal abstract unsafe class Convolver(int length) : IDisposable
{
    public int Length { get; } = length;

    /// <summary>The doubles in a spectrum.</summary>
    public int SpectrumSize { get; } = 2 * Lanes.Pad(length);

    /// <summary>The doubles in the work area that each call needs.</summary>
    public abstract int WorkSize { get; }

    /// <summary>Convolves the source with the sequence whose spectrum is <paramref name="kernel"/>. It reads all before it writes.</summary>
    public abstract void Convolve(in Source source, double* kernel, in Sink sink, double* work);

    public abstract void Forward(in Source source, double* spectrum, double* work);

    /// <summary>Transforms back a spectrum, times <paramref name="kernel"/> unless that is null. The spectrum is kept.</summary>
    public abstract void Inverse(double* spectrum, double* kernel, in Sink sink, double* work);

    /// <summary>Replaces a blocked sequence by its spectrum. It is for planning, and may allocate.</summary>
    public abstract void ToSpectrum(double* sequence);

    public abstract void Dispose();
}
