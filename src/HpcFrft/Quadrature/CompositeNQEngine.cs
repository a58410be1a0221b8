using HpcFrft.Backends;
using HpcFrft.Transforms;

namespace HpcFrft.Quadrature;

/// <summary>S[Ql + f] = c(Ql + f) IFFT(the sum over nodes j of Y_j H_(f-j)): the short sum moves between the FFTs.</summary>
/// <remarks>Y_j is the FFT over p of W[j] u[Qp + j] c(Qp + j), and H_r is the FFT over m of 1 / c(Qm + r), for r from -Q on.</remarks>
internal sealed unsafe class CompositeNQEngine : CompositeEngine
{
    /// <summary>The doubles of each spectrum that are mixed at a time, so that all their stretches fit the L1 cache.</summary>
    private const int Stretch = 64;

    private readonly ChirpTable _kernels;

    public CompositeNQEngine(Phase phase, PanelRule rule, int outputs, PlanOptions options)
        : base(phase, rule, outputs, options, node => phase.Input.Sampled(node, rule.Order)) =>
        _kernels = ChirpTable.OfKernels(Convolver, Panels, OutputsOf(0), Order + Fractions, row => phase.Kernel.Sampled(row - Order, Order));

    protected override int SpectrumCount => Order + 1 + Fractions;

    [MethodImpl(Root)]
    protected override void Mix(double* spectra)
    {
        for (int start = 0; start < Convolver.SpectrumSize; start += Stretch)
        {
            int size = Math.Min(Stretch, Convolver.SpectrumSize - start);
            for (int fraction = 0; fraction < Fractions; fraction++)
            {
                Spectra.SumProducts(
                    Mixed(spectra, fraction) + start, adds: false, spectra + start, SpectrumPitch, _kernels.Row(Order + fraction) + start, -_kernels.Pitch, Order + 1, size);
            }
        }
    }

    [MethodImpl(Root)]
    protected override void Finish(int fraction, double* spectra, double* closing, double* re, double* im, double* work) =>
        Convolver.Inverse(Mixed(spectra, fraction), null, new Sink(re, im, OutputsOf(fraction), OutputsOf(fraction), closing), work);

    [MethodImpl(Inline)]
    private double* Mixed(double* spectra, int fraction) => spectra + ((Order + 1 + fraction) * SpectrumPitch);
}
