using System.Text.Json;
using CpEngine.Formats;
using CpEngine.Formats.Saved;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>A schedule that the user saved. It names the problem's model, whose file then settles the meaning of its times.</summary>
internal sealed class SavedSchedule
{
    readonly byte[] content;
    readonly Schedule asSaved;

    public SavedSchedule(string path)
    {
        using var file = ProblemInput.Open(path);
        using var copy = new MemoryStream();
        file.CopyTo(copy);
        (Path, content) = (path, copy.ToArray());
        asSaved = Read(times: null);
    }

    public string Path { get; }

    /// <summary>The moment of its time 0, if it has dates.</summary>
    public DateTimeOffset? Origin
    {
        get
        {
            using var document = JsonDocument.Parse(new MemoryStream(content));
            var times = new JsonField(document.RootElement, Path, "")["times"];
            return times.IsMissing || times["origin"].IsMissing ? null : times["origin"].Date();
        }
    }

    public ProblemKind? Kind => ModelOptions.KindNamed(asSaved.ModelName);

    /// <summary>Where the tasks run. What else is claimed may be for other objectives, or an earlier problem.</summary>
    public static Schedule Placements(Schedule earlier) => new()
    {
        ModelName = earlier.ModelName,
        Tasks =
        [
            .. earlier.Tasks.Select(task => new ScheduledTask(task.Name, task.Start, task.End)
            {
                Machine = task.Machine,
                Mode = task.Mode,
                Resources = task.Resources,
            }),
        ],
    };

    public Schedule In(TimeNotation times) => times.Form == TimeForm.Number ? asSaved : Read(times);

    /// <summary>A sentence for each time whose text contradicts its number.</summary>
    public List<string> TextFaults(TimeNotation times) => SavedTexts.Faults(new MemoryStream(content), Path, times);

    Schedule Read(TimeNotation? times) => ScheduleReader.Read(new MemoryStream(content), Path, times);
}
