using System.Text.Json;
using CpEngine.FlatZinc.MiniZinc;

namespace CpEngine.Tests.MiniZinc;

public sealed class InstallerTests : IDisposable
{
    readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("cpengine é ");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void Installing_again_replaces_the_configuration_and_it_names_the_library()
    {
        Installer.Install(Path.Combine(folder.FullName, "new"), ["an older and longer command", "flatzinc"]);
        var path = Installer.Install(Path.Combine(folder.FullName, "new"), ["tool", "flatzinc"]);

        using var configuration = JsonDocument.Parse(File.ReadAllText(path));
        var library = configuration.RootElement.GetProperty("mznlib").GetString();
        Assert.Equal(
            ["tool", "flatzinc"], configuration.RootElement.GetProperty("executable").EnumerateArray().Select(part => part.GetString()));
        Assert.Contains(
            "cpengine_cumulative_opt", File.ReadAllText(Path.Combine(library, "fzn_cumulative_opt.mzn")), StringComparison.Ordinal);
    }
}
