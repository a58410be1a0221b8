using HpcFrft.Transforms;

namespace HpcFrft.Tests.Support;

internal static class Data
{
    public static ComplexBuffer Buffer(int length, Func<int, Complex> value)
    {
        var buffer = new ComplexBuffer(length);
        for (int i = 0; i < length; i++)
            buffer[i] = value(i);
        return buffer;
    }

    public static Complex[] ToArray(this ComplexBuffer buffer) => [.. Enumerable.Range(0, buffer.Length).Select(i => buffer[i])];

    public static ComplexBuffer Of(this TransformPlan plan, ComplexBuffer input)
    {
        var output = new ComplexBuffer(plan.OutputLength);
        plan.Execute(input, output);
        return output;
    }

    public static double Norm(IEnumerable<Complex> values) => Math.Sqrt(values.Sum(z => (z.Real * z.Real) + (z.Imaginary * z.Imaginary)));

    /// <summary>All indices below <paramref name="count"/>, or about <paramref name="most"/> of them with both ends.</summary>
    public static int[] Sample(int count, int most)
    {
        var random = new Random(count);
        return count <= most ? [.. Enumerable.Range(0, count)] : [0, count - 1, .. Enumerable.Range(2, most).Select(_ => random.Next(count))];
    }

    /// <summary>The transform error on some outputs: the L2 error over max(|exact|, sqrt(m) |x|).</summary>
    public static double Error(ComplexBuffer actual, Func<int, Complex> exact, double inputNorm, int outputs = 48)
    {
        int[] indices = Sample(actual.Length, outputs);
        Complex[] expected = [.. indices.Select(exact)];
        return Norm(indices.Select((k, i) => actual[k] - expected[i])) / Math.Max(Norm(expected), Math.Sqrt(indices.Length) * inputNorm);
    }
}
