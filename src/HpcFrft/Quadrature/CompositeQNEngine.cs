using HpcFrft.Backends;
using HpcFrft.Transforms;

namespace HpcFrft.Quadrature;

/// <summary>S[k] = the sum over nodes j of W[j] z^j G_j[k], where G_j is the FRFT across the panels of node j's samples, and z = exp(-2 pi i delta k).</summary>
/// <remarks>
/// G_j takes an inverse FFT for each fraction. The outer sum is Horner's rule in z, one step in the closing pass of each.
/// Written on whole numbers, the chirps are c(Qp), 1 / c(Qm + f) and c(Ql + f), so their phases stay exact.
/// </remarks>
internal sealed unsafe class CompositeQNEngine : CompositeEngine
{
    private readonly ChirpTable _kernels, _powers;

    public CompositeQNEngine(Phase phase, PanelRule rule, int outputs, PlanOptions options)
        : base(phase, rule, outputs, options, node => phase.Input.Sampled(0, rule.Order) with { Constant = phase.PerInput * node })
    {
        _kernels = ChirpTable.OfKernels(Convolver, Panels, OutputsOf(0), Fractions, fraction => phase.Kernel.Sampled(fraction, Order));
        _powers = ByFraction(new Chirp(default, phase.Half * 2, default), 1);
    }

    protected override int SpectrumCount => Order + 1;

    [MethodImpl(Root)]
    protected override void Finish(int fraction, double* spectra, double* closing, double* re, double* im, double* work)
    {
        int count = OutputsOf(fraction);
        for (int node = Order; node >= 0; node--)
        {
            var sink = new Sink(re, im, count, count, node > 0 ? _powers.Row(fraction) : closing, accumulates: node < Order);
            Convolver.Inverse(spectra + (node * SpectrumPitch), _kernels.Row(fraction), sink, work);
        }
    }
}
