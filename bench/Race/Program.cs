// Solves problem files with CpEngine and with OR-Tools CP-SAT, and prints a table. See docs/benchmarks.md.
using System.CommandLine;
using CpEngine.Race;

var command = new RaceCommand();
return command.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null }).Invoke();
