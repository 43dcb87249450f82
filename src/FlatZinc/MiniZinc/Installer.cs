using System.Text.Encodings.Web;
using System.Text.Json;

namespace CpEngine.FlatZinc.MiniZinc;

/// <summary>Writes what MiniZinc needs to use the tool as a solver: a configuration file and the library of native constraints.</summary>
internal static class Installer
{
    const string ResourcePrefix = "mznlib/";

    /// <summary>Where MiniZinc looks for a user's own solvers.</summary>
    public static string DefaultDirectory => Path.Combine(
        Environment.GetFolderPath(
            OperatingSystem.IsWindows() ? Environment.SpecialFolder.ApplicationData : Environment.SpecialFolder.UserProfile,
            Environment.SpecialFolderOption.DoNotVerify),
        OperatingSystem.IsWindows() ? "MiniZinc" : ".minizinc",
        "solvers");

    /// <summary>Installs into <paramref name="directory"/>, over any earlier installation, and returns the configuration's path.</summary>
    /// <param name="directory">The folder in which MiniZinc will look.</param>
    /// <param name="command">The program and leading arguments that solve a FlatZinc file.</param>
    public static string Install(string directory, IReadOnlyList<string> command)
    {
        directory = Path.GetFullPath(directory);
        var library = Directory.CreateDirectory(Path.Combine(directory, "cpengine-lib")).FullName;
        var assembly = typeof(Installer).Assembly;
        foreach (var name in assembly.GetManifestResourceNames().Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal)))
        {
            using var source = assembly.GetManifestResourceStream(name)!;
            using var target = File.Create(Path.Combine(library, name[ResourcePrefix.Length..]));
            source.CopyTo(target);
        }

        var configuration = Path.Combine(directory, "cpengine.msc");
        WriteConfiguration(configuration, library, command, assembly.GetName().Version!.ToString(3));
        return configuration;
    }

    static void WriteConfiguration(string path, string library, IReadOnlyList<string> command, string version)
    {
        // MiniZinc's reader of JSON does not know \u escapes.
        var options = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using var file = File.Create(path);
        using var json = new Utf8JsonWriter(file, options);
        json.WriteStartObject();
        json.WriteString("id", "org.cpengine.cpengine");
        json.WriteString("name", "CpEngine");
        json.WriteString("description", "A constraint-programming engine for scheduling");
        json.WriteString("version", version);
        json.WriteString("mznlib", library);
        WriteList(json, "executable", command);
        WriteList(json, "tags", ["cp", "lcg", "int"]);
        WriteList(json, "stdFlags", ["-a", "-n", "-i", "-f", "-p", "-r", "-s", "-t"]);
        json.WriteBoolean("supportsMzn", false);
        json.WriteBoolean("supportsFzn", true);
        json.WriteBoolean("needsSolns2Out", true);
        json.WriteEndObject();
    }

    static void WriteList(Utf8JsonWriter json, string name, IReadOnlyList<string> items)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStringValue(item);
        }

        json.WriteEndArray();
    }
}
