using HpcFrft.Backends;
using HpcFrft.Cli.Input;
using HpcFrft.Cli.Output;
using HpcFrft.FftSharp;
using HpcFrft.Fftw;
using HpcFrft.Inversion;
using HpcFrft.Models;
using HpcFrft.Quadrature;

namespace HpcFrft.Cli.Commands;

/// <summary>A command that makes a table.</summary>
/// <remarks>Its options are read as text, so that every fault gets the same kind of message in every locale.</remarks>
internal abstract class ToolCommand : Command
{
    public const int MostPoints = 1 << 24;

    private readonly List<string> _fileOptions = [];
    private ParseResult? _parsed;

    protected ToolCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        Declare("--output", "FILE", "Write the table to this file, in place of standard output.");
        SetAction(Run);
    }

    protected Terminal Terminal { get; }

    /// <summary>The option behind a library argument, where their names differ.</summary>
    protected Dictionary<string, string> OptionOf { get; } = [];

    protected abstract Report Compute();

    protected void Declare(string option, string value, string description) =>
        Add(new Option<string>(option) { HelpName = value, Description = description });

    /// <summary>Declares an option that takes no value. <see cref="IsGiven"/> reads it.</summary>
    protected void DeclareFlag(string option, string description) =>
        Add(new Option<bool>(option) { Description = description, Arity = ArgumentArity.Zero });

    /// <summary>Declares an option that names a file for one of the <see cref="Report.FurtherTables"/>.</summary>
    protected void DeclareOutputFile(string option, string description)
    {
        Declare(option, "FILE", description);
        _fileOptions.Add(option);
    }

    protected void DeclareModel() => Declare("--model", "NAME:KEY=VALUE,...", $"The model: {ModelReader.Usage}.");

    protected void DeclareBackend() =>
        Declare("--backend", "managed|fftw|fftsharp", "The FFT to run on. The default is managed.");

    protected void DeclareTolerance() =>
        Declare("--tolerance", "E", "The error allowed, down to 1e-12. The default is 1e-10.");

    protected void DeclareRelative() => DeclareFlag("--relative", "Make the tolerance a fraction of each result.");

    protected void DeclareColumns(ColumnChoice columns) => Declare("--columns", "A,B,...", columns.Help);

    protected void DeclareHorizon() =>
        Declare("--horizon", "T", "The time at which the law is taken. The default is 1.");

    protected void DeclarePlot() => Declare("--plot", "FILE", "Also draw the result, to a .png or .svg file.");

    protected string? Optional(string name) =>
        Options.Any(option => option.Name == name) || Arguments.Any(argument => argument.Name == name)
            ? _parsed?.GetValue<string>(name)
            : null;

    /// <summary>Whether an option, with or without a value, stands on the command line.</summary>
    protected bool IsGiven(string name) =>
        Options.FirstOrDefault(option => option.Name == name) is { } option
        && _parsed?.GetResult(option) is { Implicit: false };

    protected string Required(string name) => Optional(name) ?? throw new BadInputException($"{name} is required.");

    protected double Number(string name, double? fallback = null) =>
        Optional(name) is null && fallback is { } value ? value : OptionText.Number(Required(name), name);

    protected int Count(string name, int most, int? fallback = null) =>
        Optional(name) is null && fallback is { } value ? value : OptionText.Count(Required(name), name, most);

    protected double[] Numbers(string name) =>
        [.. Required(name).Split(',').Select(text => OptionText.Number(text, name))];

    protected T Choice<T>(string name, T fallback, params (string Word, T Value)[] choices)
    {
        string? text = Optional(name);
        int index = Array.FindIndex(choices, choice => choice.Word.Equals(text, StringComparison.OrdinalIgnoreCase));
        string words = string.Join(", ", choices.Select(choice => choice.Word));
        return text is null ? fallback
            : index >= 0 ? choices[index].Value
            : throw new BadInputException($"{name} must be one of {words}, but is {BadInputException.Quote(text)}.");
    }

    /// <summary>Refuses options that would otherwise be ignored.</summary>
    protected void Forbid(string reason, params string[] names)
    {
        if (Array.Find(names, IsGiven) is { } given)
            throw new BadInputException($"{given} cannot be used {reason}.");
    }

    /// <summary>The grid of --from, --to and --points, with any defaults.</summary>
    protected UniformGrid Grid(int mostPoints, double? from = null, double? to = null, int? points = null)
    {
        (double first, double last) = (Number("--from", from), Number("--to", to));
        int count = Count("--points", mostPoints, points);
        OptionOf["step"] = "--to";
        return new UniformGrid(first, count == 1 ? 0 : (last - first) / (count - 1), count);
    }

    protected IModel Model() => ModelReader.Read(Required("--model"));

    protected double Tolerance() => Number("--tolerance", 1e-10);

    /// <summary>The tolerance of --tolerance and --relative.</summary>
    protected Tolerance AbsoluteOrRelativeTolerance() =>
        IsGiven("--relative") ? Inversion.Tolerance.Relative(Tolerance()) : Inversion.Tolerance.Absolute(Tolerance());

    /// <inheritdoc cref="Terminal.Warn"/>
    protected void Warn(string warning) => Terminal.Warn(warning);

    protected PlanOptions Backend()
    {
        try
        {
            // A plan that runs once does not repay measuring, and an estimated one gives the same digits every time.
            (string Word, Func<Backend> Make)[] backends =
            [
                ("managed", () => new ManagedBackend()),
                ("fftw", () => new FftwBackend(FftwEffort.Estimate)),
                ("fftsharp", () => new FftSharpBackend()),
            ];
            return new PlanOptions { Backend = Choice("--backend", backends[0].Make, backends)() };
        }
        catch (DllNotFoundException exception)
        {
            throw new BadInputException($"--backend: {exception.Message}");
        }
    }

    private int Run(ParseResult parsed)
    {
        _parsed = parsed;
        List<OutputFile> files = [];
        try
        {
            if (Optional("--output") is { } path and not ("-" or "/dev/stdout"))
                files.Add(new OutputFile(path, "--output"));
            if (Optional("--plot") is { } picture)
                files.Add(new OutputFile(Plots.Checked(picture), "--plot"));
            foreach (string option in _fileOptions.Where(IsGiven))
            {
                files.Add(Required(option) is not ("-" or "/dev/stdout")
                    ? new OutputFile(Required(option), option)
                    : throw new BadInputException($"{option} must name a file: standard output has the main table."));
            }
            OutputFiles.Open(files);
            return Deliver(ComputeOrRefuse(), files);
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    /// <summary>Turns the library's refusal of an argument into one of the option behind it.</summary>
    private Report ComputeOrRefuse()
    {
        try
        {
            return Compute();
        }
        catch (ArgumentException exception) when (exception.ParamName is { } name)
        {
            string option = OptionOf.GetValueOrDefault(name, "--" + name);
            throw new BadInputException($"{option}: {BadInputException.Reason(exception)}{Terminal.UnitAdvice}");
        }
    }

    private int Deliver(Report report, List<OutputFile> files)
    {
        Terminal.SayWarnings();
        if (!files.Exists(file => file.Option == "--output"))
            report.Table.Write(Terminal.Output);
        if (report.Shortfall is { } shortfall)
        {
            Terminal.Say(files.Count == 0 ? shortfall : $"{shortfall} No file was written.");
            return Tool.ToleranceNotMet;
        }
        foreach (OutputFile file in files)
        {
            if (file.Option == "--plot")
            {
                byte[] image = Plots.Render(report.Panels!(), Required("--plot"));
                file.Prepare(stream => stream.Write(image));
                continue;
            }
            Table table = file.Option == "--output" ? report.Table : report.FurtherTables[file.Option];
            file.Prepare(table.Write);
        }

        // If standard output fails, it must do so before any file changes.
        Terminal.Output.Flush();
        OutputFiles.Write(files);
        return Tool.Success;
    }
}
