using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HpcFrft.Simd;

/// <summary>A loop written once for every vector width, with its arguments.</summary>
internal interface IVectorKernel
{
    void Run<V>()
        where V : unmanaged, IVector<V>;
}

/// <summary>The vector instructions that the library uses in this process: the widest that the runtime accelerates.</summary>
public static class VectorUnit
{
    /// <summary>The number of doubles in a vector: 8, 4, 2 or 1.</summary>
    public static int Width
    {
        [MethodImpl(Inline)]
        get => Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? 8
            : Avx2.IsSupported && Fma.IsSupported ? 4
            : Vector128.IsHardwareAccelerated ? 2
            : 1;
    }

    /// <summary>The instruction set's name, for logs: AVX-512, AVX2+FMA, Vector128 or scalar.</summary>
    public static string Name => Width switch
    {
        8 => "AVX-512",
        4 => "AVX2+FMA",
        2 => "Vector128",
        _ => "scalar",
    };

    [MethodImpl(Inline)]
    internal static void Run<TKernel>(TKernel kernel)
        where TKernel : IVectorKernel, allows ref struct
    {
        if (Width == 8)
            kernel.Run<Vec512>();
        else if (Width == 4)
            kernel.Run<Vec256>();
        else if (Width == 2)
            kernel.Run<Vec128>();
        else
            kernel.Run<Vec64>();
    }
}
