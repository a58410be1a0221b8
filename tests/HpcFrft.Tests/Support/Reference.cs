using System.Globalization;
using CsvHelper;
using HpcFrft.Cli.Input;
using HpcFrft.Models;
using HpcFrft.Pricing;

namespace HpcFrft.Tests.Support;

/// <summary>A row of a file in the Reference folder.</summary>
internal sealed class Reference(IDictionary<string, object> cells)
{
    public IModel Model => ModelReader.Read(Law);

    public string Law => $"{Text("model")}:{Text("params")}";

    public Market Market => new(this["spot"], this["rate"], this["dividend"]);

    public double this[string column] => double.Parse(Text(column), CultureInfo.InvariantCulture);

    public static Reference[] Rows(string file)
    {
        using var csv = new CsvReader(File.OpenText(Path.Combine(AppContext.BaseDirectory, "Reference", file)), CultureInfo.InvariantCulture);
        return [.. csv.GetRecords<dynamic>().Select(row => new Reference((IDictionary<string, object>)row))];
    }

    public string Text(string column) => (string)cells[column];
}
