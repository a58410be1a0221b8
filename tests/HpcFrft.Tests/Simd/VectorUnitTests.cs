using System.Globalization;
using HpcFrft.Simd;

namespace HpcFrft.Tests.Simd;

public class VectorUnitTests
{
    /// <summary>The runtime ignores a misspelt switch, so a run that forces a width says which one it expects.</summary>
    [Fact]
    public void TheExpectedWidthRuns()
    {
        if (Environment.GetEnvironmentVariable("HPCFRFT_TEST_WIDTH") is { } expected)
            Assert.Equal(int.Parse(expected, CultureInfo.InvariantCulture), VectorUnit.Width);
        int width = 0;
        VectorUnit.Run(new ReportWidth(ref width));
        Assert.Equal(VectorUnit.Width, width);
    }

    private readonly ref struct ReportWidth(ref int width) : IVectorKernel
    {
        private readonly ref int _width = ref width;

        public void Run<V>()
            where V : unmanaged, IVector<V> => _width = V.Width;
    }
}
