namespace HpcFrft.Cli.Input;

/// <summary>Adds the options that several readers share to a command.</summary>
internal static class ReaderOptions
{
    public static void AddFile(this Command command, string description) =>
        command.Add(new Argument<string>("FILE") { Description = description, DefaultValueFactory = _ => "-" });

    public static void AddText(this Command command, string option, string value, string description) =>
        command.Add(new Option<string>(option) { HelpName = value, Description = description });

    /// <summary>Adds an option that takes no value. Its <see cref="OptionValue"/> is empty if it is given.</summary>
    public static void AddFlag(this Command command, string option, string description) =>
        command.Add(new Option<string>(option)
        {
            Description = description,
            Arity = ArgumentArity.Zero,
            CustomParser = _ => "",
        });

    public static void AddDecimal(this Command command) =>
        command.AddText("--decimal", "point|comma", "The file's decimal mark, where the file does not show it.");

    public static void AddHeader(this Command command) =>
        command.AddText("--header", "yes|no", "Whether a first row of numbers, such as pandas' 0,1, is a header.");

    public static void AddDateOrder(this Command command) =>
        command.AddText("--date-order", "dmy|mdy|ymd", "The order of day, month and year in a date such as 01/02/03.");

    /// <summary>Adds --as-of and --date-order.</summary>
    public static void AddAsOf(this Command command)
    {
        command.AddText("--as-of", "DATE", "The date from which the time to an expiry date runs. A year has 365 days.");
        command.AddDateOrder();
    }
}
