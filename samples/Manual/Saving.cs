using CpEngine;
using CpEngine.Extending;
using CpEngine.Models;

namespace Manual;

static class Saving
{
    public static void Run()
    {
        var folder = Directory.CreateTempSubdirectory();
        var before = Environment.CurrentDirectory;
        Environment.CurrentDirectory = folder.FullName;
        try
        {
            SaveAndLoad();
            SaveReadyMade();
            SaveOwnConstraint();
        }
        finally
        {
            Environment.CurrentDirectory = before;
            folder.Delete(recursive: true);
        }
    }

    static void SaveAndLoad()
    {
        #region SaveModel
        var model = new Model();
        var cut = model.NewInterval("cut", length: 3, release: 2);
        model.Minimize(cut.End + model.NewIntVar("crew", 1, 4));
        new ModelFile(model).SaveFile("shop.cpm");

        var file = ModelFile.LoadFile("shop.cpm");
        var best = file.Model.Solve(new() { Start = file.Start, Assumptions = file.Assumptions }).Best!;
        Console.WriteLine($"{best[file.Interval("cut").Start]} {best[file.Variable("crew")]}"); // 2 1
        #endregion
    }

    static void SaveReadyMade()
    {
        #region SaveReadyMade
        var jobs = new DeadlinesModel(new([new("a", 2, 2, Profit: 20), new("b", 2, 3, Profit: 25)]));
        jobs.ToModelFile().SaveFile("jobs.cpm", SchedulingModel.Codecs);
        Console.WriteLine(ModelFile.LoadFile("jobs.cpm", SchedulingModel.Codecs).Model.Solve()); // Optimal 25
        #endregion
    }

    static void SaveOwnConstraint()
    {
        var model = new Model();
        IntervalVar[] loads = [model.NewInterval("a", 5, deadline: 40), model.NewInterval("b", 5, deadline: 40)];
        model.Add(new SavedFurnace(loads, [0, 10]));
        model.Minimize(Expr.Max(loads.Select(load => load.End)));

        #region UseCodec
        new ModelFile(model).SaveFile("furnace.cpm", [SavedFurnace.Codec]);
        Console.WriteLine(ModelFile.LoadFile("furnace.cpm", [SavedFurnace.Codec]).Model.Solve()); // Optimal 20
        #endregion
    }
}

#region SavedFurnace
sealed class SavedFurnace(IntervalVar[] loads, long[] heat) : DescribedFurnace(loads, heat)
{
    public static Codec Codec { get; } = Codec.Of<SavedFurnace>(
        "acme.furnace",
        (writer, furnace) => writer.List(furnace.Loads.Zip(furnace.Heat), load =>
        {
            writer.Part(load.First);
            writer.Number(load.Second);
        }),
        reader =>
        {
            var read = reader.List(() => (Load: reader.Part<IntervalVar>(), Heat: reader.Number(0, 2000)));
            return new([.. read.Select(item => item.Load)], [.. read.Select(item => item.Heat)]);
        });
}
#endregion
