using System.Runtime.InteropServices;
using HpcFrft.Quadrature;
using HpcFrft.Transforms;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Backends;

// Interleaved and real data.
public abstract partial class Conformance
{
    [SkippableFact]
    public void InterleavedAndRealDataGiveTheNaiveSum() => ForAll(Transforms, c =>
    {
        using var plan = new FrftPlan(c.N, c.M, c.Delta, c.Shift, Options);
        void Check(ComplexBuffer x, ComplexBuffer y) => Expect.AtMost(
            Bound, Data.Error(y, k => Naive.Frft(x, k, Naive.Exactly(c.Delta), c.Shift), Data.Norm(x.ToArray()), 12));

        ComplexBuffer x = Noise(c.N, c.M), y = new(c.M);
        var interleaved = new Complex[c.M];
        plan.Execute(x.ToArray(), interleaved);
        Check(x, Data.Buffer(c.M, k => interleaved[k]));

        plan.Execute(x.Real.ToArray(), y);
        Check(Data.Buffer(c.N, j => x.Real[j]), y);
    }, count: 100);

    [SkippableTheory]
    [InlineData(1)]
    [InlineData(9)]
    public void EveryLayoutGivesTheSameValuesAndStaysWithinItsSpans(int rows) => ForEveryPlan((plan, _) =>
    {
        int n = rows * plan.InputLength, m = rows * plan.OutputLength;
        ComplexBuffer x = Noise(n), ofComplex = new(m), ofReal = new(m), split = new(m);
        plan.ExecuteBatch(x, ofComplex);
        plan.ExecuteBatch(new ReadOnlyComplexSpan(x.Real, new double[n]), ofReal);

        // A NaN at each end shows a read beyond the span, and a seven a write.
        Complex[] complex = [Complex.NaN, .. x.ToArray(), Complex.NaN], output = [7, .. new Complex[m], 7];
        double[] real = [double.NaN, .. x.Real, double.NaN];
        void Interleaved(ComplexBuffer expected, Action one, Action batch)
        {
            output.AsSpan(1, m).Clear();
            Expect.NoAllocation(rows == 1 ? one : batch);
            Assert.True(output.AsSpan().SequenceEqual([7, .. expected.ToArray(), 7]));
        }
        void Split(ComplexBuffer expected, Action one, Action batch)
        {
            Expect.NoAllocation(rows == 1 ? one : batch);
            Assert.True(split.ToArray().AsSpan().SequenceEqual(expected.ToArray()));
        }
        Span<Complex> Complexes() => complex.AsSpan(1, n);
        Span<double> Reals() => real.AsSpan(1, n);
        Span<Complex> Room() => output.AsSpan(1, m);

        Interleaved(ofComplex, () => plan.Execute(Complexes(), Room()), () => plan.ExecuteBatch(Complexes(), Room()));
        Interleaved(ofComplex, () => plan.Execute(x, Room()), () => plan.ExecuteBatch(x, Room()));
        Interleaved(ofReal, () => plan.Execute(Reals(), Room()), () => plan.ExecuteBatch(Reals(), Room()));
        Split(ofComplex, () => plan.Execute(Complexes(), split), () => plan.ExecuteBatch(Complexes(), split));
        Split(ofReal, () => plan.Execute(Reals(), split), () => plan.ExecuteBatch(Reals(), split));
    });

    [SkippableFact]
    public void InterleavedAndRealDataWorkInPlaceOnDirtyScratch() => ForEveryPlan((plan, x) =>
    {
        (int n, int m) = (plan.InputLength, plan.OutputLength);
        double[] scratch = [.. Enumerable.Repeat(double.NaN, plan.ScratchLength)];
        Complex[] both = [.. x.ToArray(), .. new Complex[m]];
        plan.Execute(both.AsSpan(0, n), both.AsSpan(0, m), scratch);
        Assert.Equal(plan.Of(x).ToArray(), both[..m]);

        scratch.AsSpan().Fill(double.NaN);
        Span<double> real = MemoryMarshal.Cast<Complex, double>(both.AsSpan())[..n];
        x.Real.CopyTo(real);
        plan.Execute(real, both.AsSpan(0, m), scratch);
        Assert.Equal(plan.Of(Data.Buffer(n, j => x.Real[j])).ToArray(), both[..m]);
    });

    [SkippableFact]
    public void TheHermitianPlanTakesInterleavedSamples() => ForAll(Length(200).Zip(Length(3000)), c =>
    {
        using var plan = new HermitianIntegralPlan(3.3, 3, c.Item1, new UniformGrid(-2.7, 0.0137, c.Item2), Options);
        ComplexBuffer g = Noise(plan.Nodes.Count);
        Complex[] interleaved = g.ToArray();
        double[] expected = new double[c.Item2], actual = new double[c.Item2];
        plan.Execute(g, expected);
        Expect.NoAllocation(() => plan.Execute(interleaved, actual));
        Assert.Equal(expected, actual);
    }, count: 30);
}
