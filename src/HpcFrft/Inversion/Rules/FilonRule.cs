using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// Filon's rule of docs/inversion.md (15) on a vertical line, for a law with no sector that decays slowly, or with no
/// strip. Panels follow the characteristic function alone, and those with the largest errors (16) are halved.
/// </summary>
internal readonly unsafe ref struct FilonRule
{
    private const int Nodes = FilonPanel.Nodes;

    /// <summary>Each sweep halves the panels whose error is at least this share of the largest.</summary>
    private const double SweepShare = 0.25;

    /// <summary>
    /// The integral before the first panel is at most this many times its start times the integrand there.
    /// </summary>
    private const double HeadFactor = 100;

    private readonly Problem _problem;
    private readonly ref FilonMesh _mesh;
    private readonly Samples _samples;
    private readonly Terms _shared, _terms, _moments;

    private FilonRule(in Problem problem, ref FilonMesh mesh, double* memory)
    {
        _problem = problem;
        _mesh = ref mesh;
        _samples = new Samples(memory, Nodes);
        memory += Samples.SizeFor(Nodes);
        _shared = new Terms(memory, Nodes);
        _terms = new Terms(memory + Terms.SizeFor(Nodes), Nodes);
        _moments = new Terms(memory + (2 * Terms.SizeFor(Nodes)), Nodes);
    }

    public static Outcome Sum(ref Problem problem, in PointGroup group, double damping, ref FilonMesh mesh)
    {
        if (!mesh.IsAvailable)
            return Outcome.Declined;
        mesh.Lay(problem, damping, group.Reach);
        double* memory = stackalloc double[Samples.SizeFor(Nodes) + (3 * Terms.SizeFor(Nodes))];
        var rule = new FilonRule(problem, ref mesh, memory);
        for (int k = 0; k < problem.Quantities.Length; k++)
        {
            if (!problem.Quantities[k].IsGuide)
                rule.Refine(problem.Quantities[k].Integrand, group.SumAllowance(k, damping, mesh.Level));
        }
        for (int k = 0; k < problem.Quantities.Length; k++)
        {
            if (problem.Quantities[k].IsSkipped)
                continue;
            rule.Add(group, problem.Quantities[k], group.SumAllowance(k, damping, mesh.Level));
            if (problem.Quantities[k].Gradient.Count > 0)
                rule.AddGradient(group, problem.Quantities[k]);

            // The panels' errors are among the sums' own.
            double logError = mesh.IsComplete ? Math.Log(Rounding.Epsilon) : double.PositiveInfinity;
            Results.Record(problem, group, k, VerticalLine.At(damping), mesh.Level, group.LogAllowance[k] + logError);
        }
        problem.Note(new ContourSize(damping, mesh.Span.Right, 0, mesh.Count * Nodes));
        return mesh.Count < FilonMesh.MostPanels && mesh.IsComplete ? Outcome.Summed : Outcome.Exhausted;
    }

    /// <summary>Forms a panel's terms, and returns their total noise.</summary>
    private double FormTerms(int panel, Integrand integrand)
    {
        _mesh.Load(panel, _samples, _shared);
        _samples.Evaluate(_problem.Law, integrand);
        return _terms.SetProduct(_shared, _samples);
    }

    private FilonPanel Expand(int panel, Integrand integrand)
    {
        double noise = FormTerms(panel, integrand);
        return new FilonPanel(_mesh[panel].Left, _mesh[panel].Right, _terms, noise, _moments);
    }

    private void Refine(Integrand integrand, double allowance)
    {
        for (int panel = 0; panel < _mesh.Count; panel++)
            _mesh.Error(panel) = Expand(panel, integrand).Error;
        while (_mesh.Count < FilonMesh.MostPanels)
        {
            double total = 0;
            double largest = 0;
            for (int panel = 0; panel < _mesh.Count; panel++)
            {
                total += _mesh.Error(panel);
                largest = Math.Max(largest, _mesh.Error(panel));
            }
            if (!(total > allowance))
                return;
            for (int panel = _mesh.Count - 1; panel >= 0 && _mesh.Count < FilonMesh.MostPanels; panel--)
            {
                if (_mesh.Error(panel) < SweepShare * largest)
                    continue;
                _mesh.Split(_problem.Law, panel);
                _mesh.Error(panel) = Expand(panel, integrand).Error;
                _mesh.Error(_mesh.Count - 1) = Expand(_mesh.Count - 1, integrand).Error;
            }
        }
    }

    private void Add(in PointGroup group, in Quantity quantity, double allowance)
    {
        double* y = _problem.Y + group.First;
        double* errors = quantity.SumErrors + group.First;
        new Span<double>(quantity.Sums + group.First, Lanes.Pad(group.Count)).Clear();
        new Span<double>(errors, Lanes.Pad(group.Count)).Clear();
        for (int index = 0; index < _mesh.Count; index++)
        {
            FilonPanel panel = Expand(index, quantity.Integrand);
            bool isLast = _mesh.IsLast(index);
            panel.Add(_problem, group, quantity, _mesh.Centre, negligible: allowance / FilonMesh.MostPanels, isLast);
            for (int i = 0; isLast && i < group.Count; i++)
                AddRemainder(panel, y[i] - _mesh.Centre, ref quantity.Sums[group.First + i], ref errors[i]);
            for (int i = 0; index == 0 && _mesh.Span.Left > 0 && i < group.Count; i++)
                errors[i] += Head(y[i] - _mesh.Centre);
        }
    }

    /// <summary>
    /// Sums the derivatives of a price on its panels. Their errors go to an array that is not yet in use.
    /// </summary>
    private void AddGradient(in PointGroup group, in Quantity price)
    {
        Gradient gradient = price.Gradient;
        double* memory = stackalloc double[gradient.RoomSize(_problem.Law, Nodes)];
        gradient.ClearSums(group);
        for (int index = 0; index < _mesh.Count; index++)
        {
            double noise = FormTerms(index, price.Integrand);
            TermRows rows = gradient.Sample(_problem.Law, _samples, memory);
            rows.MultiplyBy(_terms);
            for (int row = 0; row < rows.Count; row++)
            {
                Quantity derivative = price with { Sums = gradient.Sums(row), SumErrors = gradient.Factors };
                Interval edges = _mesh[index];
                var panel = new FilonPanel(edges.Left, edges.Right, rows.Row(row, _terms), noise, _moments);
                panel.Add(_problem, group, derivative, _mesh.Centre, negligible: 0, _mesh.IsLast(index));
            }
        }
    }

    /// <summary>At the centre itself nothing oscillates, so a slow power law must be followed to its end.</summary>
    private void AddRemainder(in FilonPanel last, double y, ref double sum, ref double error)
    {
        double bound = last.Remainder(y);
        if (y == 0 && _problem.PointError == 0 && last.PowerLawRemainder() is var tail && tail.Error < bound)
        {
            sum += tail.Integral;
            bound = tail.Error;
        }
        error += bound;
    }

    /// <summary>
    /// Bounds the integral before the first panel, whose terms are at hand. A pole's 1 / (iu) adds only its sine.
    /// </summary>
    private double Head(double y)
    {
        double start = _mesh.Span.Left;
        double perWeight = 1 / (Math.PI * FilonPanel.Weight(start, _mesh[0].Right, 0));
        double re = Math.Abs(_terms.Re[0]) * perWeight;
        double im = Math.Abs(_terms.Im[0]) * perWeight;
        return start * ((HeadFactor * re) + (2 * im * start * Math.Abs(y)));
    }
}
