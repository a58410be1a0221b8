using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Transforms;

namespace HpcFrft.Quadrature;

/// <summary>What the two composite FRFTs share. Input Qp + j is node j of panel p, and output Ql + f is value l of fraction f.</summary>
/// <remarks>Each node's N samples get one forward FFT. A composite turns those Q + 1 spectra into the outputs of each fraction.</remarks>
internal abstract unsafe class CompositeEngine : Engine
{
    private readonly ChirpTable _opening, _closing;
    private readonly int _outputs, _partPitch;

    /// <summary>Plans the shared steps. <paramref name="opening"/> gives a node's chirp across the panels.</summary>
    protected CompositeEngine(Phase phase, PanelRule rule, int outputs, PlanOptions options, Func<int, Chirp> opening)
    {
        (Order, Panels, _outputs) = (rule.Order, rule.Panels, outputs);
        Fractions = Math.Min(Order, outputs);
        Convolver = options.CreateConvolver(options.Backend.ConvolutionLength(Panels + OutputsOf(0) - 1));
        SpectrumPitch = ChirpTable.PitchFor(Convolver.Length);
        _partPitch = ChirpTable.PitchFor(Math.Max(Panels + 1, OutputsOf(0))) / 2;

        double[] weights = NewtonCotes.Weights(Order);
        _opening = new ChirpTable(Panels, Order + 1);
        for (int node = 0; node <= Order; node++)
            opening(node).Fill(_opening.Row(node), 0, Panels, weights[node]);
        _closing = ByFraction(phase.Output, rule.Nodes.Step);
    }

    public override int ScratchSize => (2 * Order * _partPitch) + Convolver.WorkSize + (SpectrumCount * SpectrumPitch);

    protected int Order { get; }

    protected int Panels { get; }

    protected int Fractions { get; }

    protected Convolver Convolver { get; }

    protected int SpectrumPitch { get; }

    /// <summary>How many spectra the scratch holds: the nodes' first, then any others.</summary>
    protected abstract int SpectrumCount { get; }

    [MethodImpl(Root)]
    public sealed override void Run(in ComplexPointer x, in ComplexPointer y, double* scratch)
    {
        // Row j of the parts holds node j's samples, and later fraction j's outputs. A panel's last node is the next one's first.
        double* re = scratch, im = re + (Order * _partPitch), work = im + (Order * _partPitch), spectra = work + Convolver.WorkSize;
        Transpose(x, (Order * Panels) + 1, re, im, toRows: true);
        for (int node = 0; node <= Order; node++)
        {
            int start = node < Order ? node * _partPitch : 1;
            Convolver.Forward(new Source(re + start, im + start, Panels, _opening.Row(node)), spectra + (node * SpectrumPitch), work);
        }
        Mix(spectra);
        for (int fraction = 0; fraction < Fractions; fraction++)
            Finish(fraction, spectra, _closing.Row(fraction), re + (fraction * _partPitch), im + (fraction * _partPitch), work);
        Transpose(y, _outputs, re, im, toRows: false);
    }

    public sealed override void Dispose() => Convolver.Dispose();

    /// <summary>Whatever is done to the nodes' spectra once for all fractions.</summary>
    protected virtual void Mix(double* spectra)
    {
    }

    /// <summary>Writes one fraction's outputs, times <paramref name="closing"/>.</summary>
    protected abstract void Finish(int fraction, double* spectra, double* closing, double* re, double* im, double* work);

    [MethodImpl(Inline)]
    protected int OutputsOf(int fraction) => (_outputs - fraction + Order - 1) / Order;

    /// <summary>A chirp over the outputs, with a row for each fraction.</summary>
    protected ChirpTable ByFraction(Chirp chirp, double amplitude)
    {
        var table = new ChirpTable(OutputsOf(0), Fractions);
        for (int fraction = 0; fraction < Fractions; fraction++)
            chirp.Sampled(fraction, Order).Fill(table.Row(fraction), 0, OutputsOf(fraction), amplitude);
        return table;
    }

    /// <summary>Moves the caller's values to the rows of real and of imaginary parts, or back.</summary>
    [MethodImpl(Inline)]
    private void Transpose(in ComplexPointer values, nint count, double* re, double* im, bool toRows)
    {
        Transpose(values.Re, values.Stride, count, re, toRows);
        if (values.Layout == Layout.Split)
            Transpose(values.Im, values.Stride, count, im, toRows);
        else if (values.Layout == Layout.Interleaved)
            Transpose(values.Re + 1, values.Stride, count, im, toRows);
        else if (toRows)
            new Span<double>(im, Order * _partPitch).Clear();
    }

    /// <summary>Moves value Qp + j to place p of row j, or back, in stretches that stay in the L1 cache.</summary>
    [MethodImpl(Root)]
    private void Transpose(double* values, nint stride, nint count, double* rows, bool toRows)
    {
        const int stretch = 128;
        nint order = Order, step = order * stride;
        for (nint place = 0; place * order < count; place += stretch)
        {
            double* end = values + (Math.Min((place + stretch) * order, count) * stride);
            for (nint row = 0; row < order; row++)
            {
                double* value = values + (place * step) + (row * stride), entry = rows + (row * _partPitch) + place;
                if (toRows)
                {
                    for (; value < end; value += step)
                        *entry++ = *value;
                }
                else
                {
                    for (; value < end; value += step)
                        *value = *entry++;
                }
            }
        }
    }
}
