using CpEngine.Extending;
using CpEngine.FlatZinc.Constraints;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>The codecs of every model that the tool can build.</summary>
internal static class ToolCodecs
{
    public static Codec[] All => [.. SchedulingModel.Codecs, .. FlatZincCodecs.All];
}
