using HpcFrft.Inversion;

namespace HpcFrft.Tests.Search;

/// <summary>One case of the search: a plan, a law that may have moved since, some points and a tolerance.</summary>
/// <remarks>A family and a seed name the case, so <c>Trial.Run(family, seed, tally)</c> repeats a finding.</remarks>
internal abstract class Trial
{
    /// <summary>The points of a plan that are compared with the oracle.</summary>
    private const int JudgedPoints = 3;

    private readonly int _plannedSeed, _usedSeed;
    private readonly double _move;

    protected Trial(string family, Draw draw, Tally tally)
    {
        (Family, Draw, Tally) = (family, draw, tally);
        _plannedSeed = draw.Seed();
        _usedSeed = draw.Chance(0.1) ? draw.Seed() : _plannedSeed;
        _move = draw.OneOf(0, 0.2);
        double size = draw.OrEdge(draw.LogUniform(1e-12, 1e-4), 1e-12, draw.LogUniform(1e-4, 0.1));
        Tolerance = draw.Chance(0.5) ? Tolerance.Relative(size) : Tolerance.Absolute(size);
    }

    protected string Family { get; }

    protected Draw Draw { get; }

    protected Tally Tally { get; }

    protected Tolerance Tolerance { get; }

    protected string Label { get; private set; }

    public static void Run(string family, int seed, Tally tally)
    {
        var draw = new Draw(family.Aggregate(seed, (hash, letter) => (31 * hash) + letter));
        bool isChain = draw.Chance(0.5) && !ClosedForms.Names.Contains(family);
        Trial trial = isChain ? new ChainTrial(family, draw, tally) : new DensityTrial(family, draw, tally);
        string moved = trial._usedSeed != trial._plannedSeed ? "far" : trial._move > 0 ? "moved" : "fresh";
        trial.Label = $"{family} {seed} {moved} {trial.Tolerance}";
        tally.Cases++;
        trial.Run();
    }

    protected abstract void Run();

    /// <summary>The numbers from which the planned law is made.</summary>
    protected Draw Planned() => new(_plannedSeed);

    /// <summary>Those of the law that the plan is used for: the same, moved by up to 20%, or quite different.</summary>
    protected Draw Used() => new(_usedSeed, _move);

    /// <summary>Points across the bulk, far out in the tails, and at or beside a corner.</summary>
    protected double[] Points(Subject law)
    {
        double Corner() => Draw.OneOf<double>(law.Corners);
        double Point() => Draw.Below(10) switch
        {
            < 5 => law.Mean + (law.Deviation * Draw.Uniform(-4, 4)),
            < 8 => law.Mean + (law.Deviation * Draw.Sign()
                * Draw.OrEdge(Draw.LogUniform(2, 40), Draw.LogUniform(40, 1000))),
            _ => Corner() + (law.Deviation * Draw.Sign() * Draw.OrEdge(Draw.LogUniform(1e-10, 1), 0)),
        };
        int count = Draw.Chance(0.04) ? (int)Draw.LogUniform(200, 1500) : Draw.OneOf(1, 2, 3, 5, 9, 20);
        return [.. Enumerable.Range(0, count).Select(_ => Point())];
    }

    protected IEnumerable<int> Judged(int count) => count <= JudgedPoints
        ? Enumerable.Range(0, count)
        : [.. Enumerable.Range(0, JudgedPoints).Select(_ => Draw.Below(count)).Distinct()];

    /// <summary>Room for an output that is asked for with some probability, and otherwise none.</summary>
    protected double[] Maybe(double probability, int count) => Draw.Chance(probability) ? new double[count] : [];

    protected string Report(string name, double point, double result, double error, PlanDesign design, string law) =>
        $"{Label} {name}({point}) = {result} ± {error:G2} by {design.Rule}, {law}";

    /// <summary>A call's verdict must be that of its worst point.</summary>
    protected void CheckVerdict(Accuracy accuracy, double[] errors)
    {
        bool isWorst =
            errors[accuracy.WorstIndex] == accuracy.EstimatedError && errors.All(e => e <= accuracy.EstimatedError);
        if (!isWorst || accuracy.MeetsTolerance != accuracy.EstimatedError <= Tolerance.Value)
            Tally.Wrong.Add($"{accuracy} is not that of the worst point: {Label}");
    }
}
