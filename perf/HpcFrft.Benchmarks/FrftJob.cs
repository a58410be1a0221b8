using HpcFrft.Benchmarks.Peers;
using HpcFrft.Benchmarks.Reporting;
using HpcFrft.Transforms;

namespace HpcFrft.Benchmarks;

/// <summary>One FRFT of n values, with the input in both layouts. The error shows that every contestant does the same job.</summary>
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
        Plan.Execute(X, expected);
        return Y[0] + InterleavedY[0] == 0 ? double.NaN : Enumerable.Range(0, X.Length).Max(k => (Y[k] + InterleavedY[k] - expected[k]).Magnitude) / Math.Sqrt(X.Length / 6.0);
    }

    protected void Prepare(int n)
    {
        (X, Y, _input, _output, Plan) = (Noise(n), new ComplexBuffer(n), new AlignedArray(2 * n), new AlignedArray(2 * n), new FrftPlan(n, n, Delta));
        X.CopyTo(InterleavedX);
    }
}
