using System.Reflection;
using System.Runtime.InteropServices;
using HpcFrft.Cli.Output;
using HpcFrft.Fftw;
using HpcFrft.Simd;

namespace HpcFrft.Cli.Commands;

internal sealed class InfoCommand(Terminal terminal)
    : ToolCommand("info", "The vector width in use, and the backends that were found.", terminal)
{
    protected override Report Compute()
    {
        var version = typeof(VectorUnit).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>();
        (string Name, string Value)[] facts =
        [
            ("version", version?.InformationalVersion ?? ""),
            ("runtime", $"{RuntimeInformation.FrameworkDescription} {RuntimeInformation.ProcessArchitecture}"),
            ("processors", $"{Environment.ProcessorCount}"),
            ("vectors", VectorUnit.Name),
            ("width", $"{VectorUnit.Width}"),
            ("managed", "available"),
            ("fftw", FftwLibrary.IsAvailable ? FftwLibrary.Version : "not found"),
            ("fftsharp", "available"),
        ];
        var table = new Table("name,value", facts.Length, (i, row) => row.Cell(facts[i].Name).Cell(facts[i].Value));
        return new Report(table);
    }
}
