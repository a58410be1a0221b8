namespace HpcFrft.Tests.Search;

/// <summary>
/// A case's random numbers. With the same seed and a move, each continuous one is moved by up to that share.
/// </summary>
internal sealed class Draw(int seed, double move = 0)
{
    /// <summary>The chance that a parameter takes one of its edge values.</summary>
    private const double EdgeChance = 0.12;

    private ulong _state = (ulong)seed << 20;

    public int Seed() => Below(int.MaxValue);

    public int Below(int count) => (int)(Next() * count);

    public bool Chance(double probability) => Next() < probability;

    public int Sign() => Chance(0.5) ? 1 : -1;

    public T OneOf<T>(params ReadOnlySpan<T> choices) => choices[Below(choices.Length)];

    public double Uniform(double least, double most) =>
        Math.Clamp((least + ((most - least) * Next())) * Move(), least, most);

    public double LogUniform(double least, double most) => least * Math.Pow(most / least, Next()) * Move();

    /// <summary>The usual value, or now and then one of the others.</summary>
    public double OrEdge(double usual, params ReadOnlySpan<double> edges)
    {
        double edge = OneOf(edges);
        return Chance(EdgeChance) ? edge : usual;
    }

    private double Move() => 1 + (move * ((2 * Next()) - 1));

    /// <summary>SplitMix64, so that a seed names the same case on every runtime.</summary>
    private double Next()
    {
        ulong bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return Math.ScaleB((bits ^ (bits >> 31)) >> 11, -53);
    }
}
