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
        : base("transform", "The FRFT of a file's rows: G[k] = the sum of x[j] exp(-2 pi i j (k + shift) delta).", terminal)
    {
        Add(new Argument<string>("FILE") { Description = "A CSV file with columns re and optionally im, or - for standard input.", DefaultValueFactory = _ => "-" });
        Declare("--delta", "D", "The frequency step: a number, or an exact ratio such as 1/46500.");
        Declare("--imaginary-delta", "D", "The imaginary part of delta, for a transform on a spiral.");
        Declare("--shift", "S", "The first output's frequency, in steps. The default is 0.");
        Declare("--outputs", "M", "The number of outputs. The default is the number of rows.");
        DeclareDecimal();
        DeclareBackend();
        OptionOf["delta"] = "--imaginary-delta"; // Any finite real part will do.
    }

    public static TableSchema Schema { get; } = new([new("re", Aliases: ["real"]), new("im", Required: false, Aliases: ["imag", "imaginary"])], MostPoints, HeaderIsOptional: true);

    protected override Report Compute()
    {
        Fraction? ratio = OptionText.Ratio(Required("--delta"), "--delta");
        var delta = new Complex(ratio is null ? Number("--delta") : 0, Number("--imaginary-delta", 0));
        if (ratio is not null)
            Forbid("with a ratio", "--imaginary-delta");
        (double shift, int outputs, PlanOptions options) = (Number("--shift", 0), Count("--outputs", MostPoints, 0), Backend());
        NumberTable table = ReadTable("FILE", Schema);

        int inputs = table[0].Count;
        outputs = outputs > 0 ? outputs : inputs;
        using FrftPlan plan = ratio is null ? new FrftPlan(inputs, outputs, delta, shift, options) : new FrftPlan(inputs, outputs, ratio.Value, shift, options);
        double[] re = new double[outputs], im = new double[outputs];
        plan.Execute(new ReadOnlyComplexSpan(CollectionsMarshal.AsSpan(table[0]), table[1].Count > 0 ? CollectionsMarshal.AsSpan(table[1]) : new double[inputs]), new ComplexSpan(re, im));
        return Array.TrueForAll(re, double.IsFinite) && Array.TrueForAll(im, double.IsFinite)
            ? new Report(new Table("k,re,im", outputs, (k, row) => row.Cell(k).Cell(re[k]).Cell(im[k])))
            : throw new BadInputException($"{Required("FILE")}: its numbers are so large that the transform overflows.");
    }
}
