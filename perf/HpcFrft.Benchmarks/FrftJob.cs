using HpcFrft.Benchmarks.Peers;
using HpcFrft.Benchmarks.Reporting;
using HpcFrft.Transforms;

namespace HpcFrft.Benchmarks;

/// <summary>FRFTs of n values, with the input in both layouts. The error shows that all do the same job.</summary>
public abstract class FrftJob : IShowsError
{
    protected const double Delta = 0.1234567;

    private AlignedArray _input, _output;

    protected ComplexBuffer X { get; private set; }

    protected ComplexBuffer Y { get; private set; }

    protected FrftPlan Plan { get; private set; }

    protected Span<Complex> InterleavedX => _input.Values();

    protected Span<Complex> InterleavedY => _output.Values();

    public static ComplexBuffer Noise(int length)
    {
        var random = new Random(1);
        var buffer = new ComplexBuffer(length);
        for (int i = 0; i < length; i++)
            buffer[i] = new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        return buffer;
    }

    /// <summary>The largest distance from the managed plan's output, over the input's norm. A contestant fills one of the two layouts.</summary>
    public double LastError()
    {
        var expected = new ComplexBuffer(X.Length);
        Plan.ExecuteBatch(X, expected);
        if (Y[0] + InterleavedY[0] == 0)
            return double.NaN;
        double largest = Enumerable.Range(0, X.Length).Max(k => (Y[k] + InterleavedY[k] - expected[k]).Magnitude);
        return largest / Math.Sqrt(Plan.InputLength / 6.0);
    }

    protected void Prepare(int n, int rows = 1)
    {
        Plan = new FrftPlan(n, n, Delta);
        (X, Y) = (Noise(n * rows), new ComplexBuffer(n * rows));
        (_input, _output) = (new AlignedArray(2 * n * rows), new AlignedArray(2 * n * rows));
        X.CopyTo(InterleavedX);
    }
}
