using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HpcFrft.Fftw;

/// <summary>FFTW's double-precision functions. Only <see cref="Execute"/> may be called outside the <see cref="Planner"/>'s lock.</summary>
/// <remarks>They are cdecl, and .NET's default on 32-bit Windows is stdcall.</remarks>
internal static unsafe partial class Native
{
    /// <summary>Not a file name: <see cref="FftwLibrary"/> resolves it.</summary>
    public const string Library = "HpcFrft.fftw3";

    public const int Forward = -1;
    public const uint Measure = 0, DestroyInput = 1, Patient = 32, Estimate = 64, WisdomOnly = 1 << 21;
    public const double NoTimeLimit = -1;

    public static readonly string[] Exports =
    [
        "fftw_version", "fftw_plan_dft_1d", "fftw_execute_dft", "fftw_destroy_plan", "fftw_set_timelimit",
        "fftw_import_wisdom_from_string", "fftw_export_wisdom",
    ];

    [LibraryImport(Library, EntryPoint = "fftw_plan_dft_1d")]
    [UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial PlanHandle Plan(int length, Complex* input, Complex* output, int sign, uint flags);

    [LibraryImport(Library, EntryPoint = "fftw_execute_dft")]
    [UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial void Execute(PlanHandle plan, Complex* input, Complex* output);

    [LibraryImport(Library, EntryPoint = "fftw_destroy_plan")]
    [UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial void Destroy(nint plan);

    [LibraryImport(Library, EntryPoint = "fftw_set_timelimit")]
    [UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial void SetTimeLimit(double seconds);

    [LibraryImport(Library, EntryPoint = "fftw_import_wisdom_from_string", StringMarshalling = StringMarshalling.Utf8)]
    [UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial int ImportWisdom(string wisdom);

    /// <summary>Hands out the wisdom a character at a time, which leaves no C string to free.</summary>
    [LibraryImport(Library, EntryPoint = "fftw_export_wisdom")]
    [UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial void ExportWisdom(delegate* unmanaged[Cdecl]<byte, nint, void> write, nint state);
}
