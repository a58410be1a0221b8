using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpcFrft.Fftw;

namespace HpcFrft.Benchmarks.Peers;

/// <summary>An out-of-place FFTW plan, called as C would call it: with no safe handle and no GC transition.</summary>
/// <remarks>It takes no lock around the planner, since the benchmarks plan on one thread.</remarks>
internal readonly unsafe struct BareFftw
{
    public const int Forward = -1, Backward = 1;
    public const uint Measure = 0, DestroyInput = 1, Patient = 32;

    private readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, void> _execute;
    private readonly nint _plan;

    /// <summary>Plans <paramref name="rows"/> FFTs that lie end to end.</summary>
    public BareFftw(int length, int rows, AlignedArray input, AlignedArray output, int sign, uint flags)
    {
        nint library = FftwLibrary.Require();
        var planMany = (delegate* unmanaged[Cdecl]<
            int, int*, int, double*, int*, int, int, double*, int*, int, int, int, uint, nint>)
            NativeLibrary.GetExport(library, "fftw_plan_many_dft");
        _execute = (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, void>)
            NativeLibrary.GetExport(library, "fftw_execute");
        _plan = planMany(
            1, &length, rows, input.Pointer, null, 1, length, output.Pointer, null, 1, length, sign, flags);
        if (_plan == 0)
            throw new InvalidOperationException($"FFTW made no plan for {rows} rows of length {length}.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Execute() => _execute(_plan);
}
