using System.Numerics;
using System.Runtime.InteropServices;
using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Cli.Input;
using HpcFrft.Cli.Output;
using HpcFrft.Transforms;

namespace HpcFrft.Cli.Commands;

internal sealed class TransformCommand : ToolCommand
{
    public TransformCommand(Terminal terminal)
        : base("transform", "The FRFT of a file's rows: G[k] = sum of x[j] exp(-2 pi i j (k + shift) delta).", terminal)
    {
        SignalReader.Declare(this);
        Declare("--delta", "D", "The frequency step: a number, or an exact ratio such as 1/46500.");
        Declare("--imaginary-delta", "D", "The imaginary part of delta, for a transform on a spiral.");
        Declare("--shift", "S", "The first output's frequency, in steps. The default is 0.");
        Declare("--outputs", "M", "The number of outputs. The default is the number of rows.");
        DeclareBackend();
        OptionOf["delta"] = "--imaginary-delta"; // Any finite real part will do.
    }

    protected override Report Compute()
    {
        Fraction? ratio = OptionText.Ratio(Required("--delta"), "--delta");
        var delta = new Complex(ratio is null ? Number("--delta") : 0, Number("--imaginary-delta", 0));
        if (ratio is not null)
            Forbid("with a ratio", "--imaginary-delta");
        double shift = Number("--shift", 0);
        int outputs = Count("--outputs", MostPoints, 0);
        PlanOptions options = Backend();
        (List<double> real, List<double>? imaginary) = SignalReader.Read(Optional, Terminal, MostPoints);

        outputs = outputs > 0 ? outputs : real.Count;
        using FrftPlan plan = ratio is null
            ? new FrftPlan(real.Count, outputs, delta, shift, options)
            : new FrftPlan(real.Count, outputs, ratio.Value, shift, options);
        var input = new ReadOnlyComplexSpan(
            CollectionsMarshal.AsSpan(real),
            imaginary is null ? new double[real.Count] : CollectionsMarshal.AsSpan(imaginary));
        double[] re = new double[outputs], im = new double[outputs];
        plan.Execute(input, new ComplexSpan(re, im));
        if (!Array.TrueForAll(re, double.IsFinite) || !Array.TrueForAll(im, double.IsFinite))
            throw new BadInputException($"{Required("FILE")}: its numbers are so large that the transform overflows.");
        return new Report(new Table("k,re,im", outputs, (k, row) => row.Cell(k).Cell(re[k]).Cell(im[k])));
    }
}
