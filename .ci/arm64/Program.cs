// Starts xunit's console runner. It comes without an executable, and `dotnet test` needs an SDK for the target's CPU.
using System.Reflection;

// LoadFrom also finds the runner's own assemblies beside it.
Assembly runner = Assembly.LoadFrom(Path.Combine(AppContext.BaseDirectory, "runner", "xunit.console.dll"));
return AppDomain.CurrentDomain.ExecuteAssemblyByName(runner.GetName(), args);
