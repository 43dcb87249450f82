using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>Turns the rows of a table into the problem of its model.</summary>
internal sealed class TableProblems(Table table, NumberCells numbers, TimeColumns times)
{
    public static ProblemFile Read(Table table)
    {
        var model = TableLayout.Apply(table);
        RowCleaner.Clean(table);
        var numbers = new NumberCells(table);
        RowCleaner.DropTotalRow(table, numbers);
        var times = new TimeColumns(table, numbers);
        Suspicions.CheckSerialDates(table, times);
        var reader = new TableProblems(table, numbers, times);
        var problem = table.Source.Create(() => reader.Create(model), table.Rows.ConvertAll(row => row.Line));
        return table.Source.Finish(problem, times.Notation);
    }

    SchedulingProblem Create(ProblemKind model) => model switch
    {
        ProblemKind.SingleMachine => new SingleMachineProblem(table.Rows.Select(SingleMachineJob)),
        ProblemKind.Deadlines => new DeadlinesProblem(table.Rows.Select(DeadlineJob)),
        ProblemKind.Batching => CreateBatching(),
        _ => CreateJobShop(),
    };

    SingleMachineJob SingleMachineJob(Row row, int i) =>
        new(JobName(row), Duration(i), times[i, Column.Release] ?? 0, times[i, Column.Due], Weight(row));

    DeadlineJob DeadlineJob(Row row, int i) => new(
        JobName(row),
        Duration(i),
        Required(i, Column.Deadline),
        table.Has(Column.Profit) ? numbers.Read(row, Column.Profit) : Weight(row));

    JobShopProblem CreateJobShop()
    {
        Suspicions.CheckSpellings(table, Column.Job);
        Suspicions.CheckSpellings(table, Column.Machine);
        return JobShopProblem.FromRows(table.Rows.Select((row, i) => (JobName(row), table.Name(row, Column.Machine), Duration(i))));
    }

    BatchingProblem CreateBatching()
    {
        Suspicions.CheckSpellings(table, Column.Category);
        var predecessors = new PredecessorList(table.Rows.Select(JobName));
        return new BatchingProblem(table.Rows.Select((row, i) => new BatchingJob(
            JobName(row), table.Name(row, Column.Category), Duration(i), times[i, Column.Deadline], times[i, Column.Due], Weight(row))
        {
            After = predecessors.Split(table[row, Column.After]),
        }));
    }

    string JobName(Row row) => table.Name(row, Column.Job);

    decimal Duration(int i) => Required(i, Column.Duration);

    decimal Required(int i, Column column) => times[i, column] ?? throw table.Expected(table.Rows[i], column, "a time");

    decimal Weight(Row row) => table[row, Column.Weight].IsEmpty ? 1 : numbers.Read(row, Column.Weight);
}
