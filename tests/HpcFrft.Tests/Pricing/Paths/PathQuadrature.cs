using HpcFrft.Models;
using HpcFrft.Pricing;
using MathNet.Numerics.Integration;

namespace HpcFrft.Tests.Pricing.Paths;

/// <summary>
/// The slow oracle for barrier and Bermudan options: backward induction in the log price, by Gauss-Legendre panels
/// against the transition density. It uses no Fourier transform and no duality, and assumes nothing about the exercise
/// region.
/// </summary>
internal sealed class PathQuadrature
{
    private const int Order = 20;

    /// <summary>Paths that leave the panels are worth less than exp(-this).</summary>
    private const double Digits = 32;

    private static readonly GaussLegendreRule Rule = new(0, 1, Order);
    private static readonly double[] Nodes = Rule.Abscissas;
    private static readonly double[] Weights = Rule.Weights;

    private static readonly double[] Barycentric = Array.ConvertAll(
        Nodes, node => 1 / Nodes.Select(other => other == node ? 1 : node - other).Aggregate((a, b) => a * b));

    private readonly PathTerms _terms;
    private readonly Market _market;
    private readonly StepDensity _step;
    private readonly double _discount;
    private readonly double _start;
    private readonly double _width;

    public PathQuadrature(IModel model, Market market, PathTerms terms)
    {
        (_terms, _market) = (terms, market);
        _step = StepDensity.Of(model, market, terms.Maturity / terms.Dates);
        _discount = Math.Exp(-market.Rate * terms.Maturity / terms.Dates);
        _width = _step.Smoothness;
        _start = Math.Max(-Reach(-1), Math.Log(terms.Lower / market.Spot));
        double end = Math.Min(Reach(1), Math.Log(terms.Upper / market.Spot));
        Panels = (int)Math.Clamp(Math.Ceiling((end - _start) / _width), 0, 1e6);
    }

    /// <summary>The time goes as the square of this.</summary>
    public int Panels { get; }

    /// <summary>The prices at which exercise starts or stops being optimal, for each date but the last.</summary>
    public List<double>[] Crossings { get; private set; } = [];

    /// <summary>About the rounding error of gamma times the spot, for a price of one spot.</summary>
    public double GammaNoise => 1e-14 / (Spacing * Spacing);

    /// <summary>The step of the differences that give delta and gamma.</summary>
    private double Spacing => _width / 48;

    public (double Price, double Delta, double Gamma) Solve()
    {
        if (Panels == 0)
            return default;
        Crossings = [.. Enumerable.Range(0, _terms.Dates).Select(_ => new List<double>())];
        double[] masses = Masses(new double[Panels * Order], _terms.Dates);
        double[][] rows = _terms.Dates > 1 ? KernelRows() : [];
        for (int date = _terms.Dates - 1; date > 0; date--)
            masses = Masses(Continuation(rows, masses), date);

        // Central differences of tenth order.
        double h = Spacing;
        double[] slopeWeights = [5 / 6.0, -5 / 21.0, 5 / 84.0, -5 / 504.0, 1 / 1260.0];
        double Today(double x) => masses.Select((mass, j) => mass * Kernel(Position(j) - x)).Sum();
        (double price, double slope, double curvature) = (Today(0), 0, 0);
        for (int k = 1; k <= slopeWeights.Length; k++)
        {
            (double up, double down) = (Today(k * h), Today(-k * h));
            slope += slopeWeights[k - 1] * (up - down) / h;
            curvature += 2 * slopeWeights[k - 1] / k * (up + down - (2 * price)) / (h * h);
        }
        return (price, slope / _market.Spot, (curvature - slope) / (_market.Spot * _market.Spot));
    }

    /// <summary>The Lagrange polynomials of the nodes, at a point of the unit panel.</summary>
    private static double[] Basis(double t)
    {
        double[] terms = [.. Nodes.Select((node, j) => Barycentric[j] / (t == node ? 1e-200 : t - node))];
        double sum = terms.Sum();
        return Array.ConvertAll(terms, term => term / sum);
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector<double> sums = default;
        int i = 0;
        for (; i + Vector<double>.Count <= a.Length; i += Vector<double>.Count)
            sums += new Vector<double>(a[i..]) * new Vector<double>(b[i..]);
        double sum = Vector.Sum(sums);
        for (; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>Doob's bound on how far the path gets in a direction. A call's payoff grows as the price.</summary>
    private double Reach(int direction)
    {
        double growth = direction > 0 && _terms.Type == OptionType.Call ? 1 : 0;
        return Enumerable.Range(-60, 200).Select(k => Math.Pow(1.1, k))
            .Select(p => (Digits + Math.Max(_terms.Dates * _step.Cumulant(direction * (p + growth)), 0)) / p)
            .Where(double.IsFinite).Min();
    }

    private double Position(int node) => _start + (_width * ((node / Order) + Nodes[node % Order]));

    private double Kernel(double move) => _discount * _step.At(move);

    private double Exercised(double x) =>
        (_terms.Type == OptionType.Call ? 1 : -1) * ((_market.Spot * Math.Exp(x)) - _terms.Strike);

    /// <summary>Row i holds the density from node i of the last panel to every node, and on past the end.</summary>
    private double[][] KernelRows() => Array.ConvertAll(Nodes, from => Enumerable.Range(0, ((2 * Panels) - 1) * Order)
        .Select(j => Kernel(_width * ((j / Order) - (Panels - 1) + Nodes[j % Order] - from)))
        .Select(density => density < 1e-200 ? 0 : density).ToArray());

    private double[] Continuation(double[][] rows, double[] masses)
    {
        double[] values = new double[masses.Length];
        for (int i = 0; i < values.Length; i++)
            values[i] = Dot(masses, rows[i % Order].AsSpan((Panels - 1 - (i / Order)) * Order));
        return Array.ConvertAll(values, value => value < 1e-100 ? 0 : value);
    }

    /// <summary>
    /// The integral of a date's value against each node's Lagrange polynomial. Panels are split where it is not smooth.
    /// </summary>
    private double[] Masses(double[] continuation, int date)
    {
        bool pays = _terms.IsBermudan || date == _terms.Dates;
        double upper = Math.Log(_terms.Upper / _market.Spot);
        double Value(double x, double held) => x >= upper ? 0 : pays ? Math.Max(Exercised(x), held) : held;

        double[] masses = new double[continuation.Length];
        for (int first = 0; first < masses.Length; first += Order)
        {
            double left = _start + (_width * (first / Order));
            double[] held = continuation[first..(first + Order)];
            List<double> cuts = pays ? SignChanges(left, held) : [];
            Crossings[date - 1].AddRange(cuts.Select(t => _market.Spot * Math.Exp(left + (_width * t))));
            if (upper < left + _width)
                cuts.Add((upper - left) / _width);
            if (cuts.Count == 0)
            {
                for (int j = 0; j < Order; j++)
                    masses[first + j] = _width * Weights[j] * Value(Position(first + j), held[j]);
                continue;
            }
            double[] ends = [0, .. cuts.Order(), 1];
            foreach ((double from, double to) in ends.Zip(ends[1..]))
            {
                for (int k = 0; k < Order; k++)
                {
                    double t = from + ((to - from) * Nodes[k]);
                    double[] basis = Basis(t);
                    double mass = _width * (to - from) * Weights[k] * Value(left + (_width * t), Dot(basis, held));
                    for (int j = 0; j < Order; j++)
                        masses[first + j] += mass * basis[j];
                }
            }
        }
        return masses;
    }

    /// <summary>
    /// The points of a panel at which exercising and holding change places, by bisection between its nodes.
    /// </summary>
    private List<double> SignChanges(double left, double[] held)
    {
        bool Exercises(double t) => Exercised(left + (_width * t)) > Dot(Basis(t), held);
        List<double> changes = [];
        bool before = Exercises(0);
        for (int j = 0; j <= Order; j++)
        {
            (double low, double high) = (j == 0 ? 0 : Nodes[j - 1], j == Order ? 1 : Nodes[j]);
            if (before == (j == Order ? Exercises(1) : Exercised(left + (_width * high)) > held[j]))
                continue;
            for (int halving = 0; halving < 44; halving++)
            {
                double middle = (low + high) / 2;
                (low, high) = Exercises(middle) == before ? (middle, high) : (low, middle);
            }
            changes.Add(low);
            before = !before;
        }
        return changes;
    }
}
