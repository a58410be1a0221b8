using HpcFrft.Cli;

// Not disposed of: the tool flushes it, and a second attempt after a failed write would throw again.
var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
return Tool.Run(args, new Terminal(Console.OpenStandardInput(), output, Console.Error, ShowsProgress: !Console.IsErrorRedirected));
