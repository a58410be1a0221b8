using FsCheck;

namespace HpcFrft.Tests.Support;

/// <summary>FsCheck properties with a fixed seed, and the generators that they share.</summary>
internal static class Seeded
{
    /// <summary>Set these two variables to explore beyond the usual cases.</summary>
    private static readonly ulong Seed = ulong.TryParse(Environment.GetEnvironmentVariable("HPCFRFT_TEST_SEED"), out ulong seed) ? seed : 20261221;
    private static readonly int Effort = int.TryParse(Environment.GetEnvironmentVariable("HPCFRFT_TEST_EFFORT"), out int effort) ? effort : 1;

    public static void ForAll<T>(Gen<T> cases, Action<T> property, int count = 60) =>
        FsCheck.Check.One(Config.QuickThrowOnFailure.WithMaxTest(count * Effort).WithReplay(Seed, 1234567).WithQuietOnSuccess(true), Prop.ForAll(cases.ToArbitrary(), property));

    public static Gen<double> Uniform(double least, double most) =>
        from coarse in Gen.Choose(0, (1 << 26) - 1)
        from fine in Gen.Choose(0, (1 << 26) - 1)
        select least + ((most - least) * Math.ScaleB(coarse + Math.ScaleB(fine, -26), -26));

    public static Gen<double> LogUniform(double least, double most) => Uniform(Math.Log(least), Math.Log(most)).Select(Math.Exp);

    public static Gen<double> Signed(Gen<double> sizes) => from size in sizes from sign in Gen.Elements(-1, 1) select size * sign;

    public static Gen<(T1, T2, T3)> Zip<T1, T2, T3>(this Gen<T1> first, Gen<T2> second, Gen<T3> third) => from a in first from b in second from c in third select (a, b, c);

    public static Gen<int> Length(int most) => LogUniform(1, most + 1).Select(length => (int)length);

    public static ComplexBuffer Noise(int length, int seed = 1)
    {
        var random = new Random(seed);
        return Data.Buffer(length, _ => new Complex((2 * random.NextDouble()) - 1, (2 * random.NextDouble()) - 1));
    }
}
