[module: SkipLocalsInit]

namespace HpcFrft.Simd;

/// <summary>How the hot path is compiled.</summary>
/// <remarks>
/// The JIT silently stops inlining once a method has about 900 locals, temporaries included. So every loop is a
/// <see cref="Root"/> of its own, and vectors are passed with <c>in</c>, which costs no temporary.
/// </remarks>
internal static class Jit
{
    /// <summary>A helper that must dissolve into its caller.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>A method with an inlining budget of its own, optimised from its first call.</summary>
    public const MethodImplOptions Root = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;
}
