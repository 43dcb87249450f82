using CpEngine.Cli;

var began = System.Diagnostics.Stopwatch.GetTimestamp();
WarmUp.Begin(args);
return Tool.Run(args, new SystemTerminal(), began);
