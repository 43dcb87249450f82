using CpEngine.Models;

namespace Manual;

static class SingleMachine
{
    public static void Run()
    {
        #region Single
        var problem = new SingleMachineProblem(
            [new("cut", 5, Release: 2, Due: 7, Weight: 3), new("weld", 1.5m, Due: 4), new("paint", 4, Due: 6)]);
        var single = new SingleMachineModel(problem, ["tardiness"]);
        Console.WriteLine(single.Solve().Objectives[0].Value); // 5

        single.Model.Add(single.Intervals[2].End <= single.Intervals[1].Start, "paint before weld");
        single.Minimize("completion", "makespan");
        Console.WriteLine(single.Solve().Status); // Optimal
        #endregion
    }
}
