using HpcFrft.Backends.Managed;
using HpcFrft.Simd;

namespace HpcFrft.Backends;

/// <summary>The library's own convolution kernel, on the widest vectors that the CPU has. It is the default, and the fastest.</summary>
public sealed class ManagedBackend : Backend
{
    /// <inheritdoc/>
    public override string Name => "managed";

    internal override int ConvolutionLength(int minimum) => Factorization.BestLength(minimum);

    internal override Convolver CreateConvolver(int length, int threads) => VectorUnit.Width switch
    {
        8 => new ManagedConvolver<Vec512>(length, threads),
        4 => new ManagedConvolver<Vec256>(length, threads),
        2 => new ManagedConvolver<Vec128>(length, threads),
        _ => new ManagedConvolver<Vec64>(length, threads),
    };
}
