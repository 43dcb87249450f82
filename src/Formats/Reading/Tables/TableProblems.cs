using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>Turns the rows of a table into the problem of its model.</summary>
internal sealed class TableProblems(Table table, NumberCells numbers, TimeColumns times)
{
    public static ProblemFile Read(Table table)
    {
        table.Source.RefuseInstance();
        var model = TableLayout.Apply(table);
        table.Merges?.Apply(table);
        RowCleaner.Clean(table);
        SummaryRows.Drop(table);
        Suspicions.SettlePriority(table);
        var numbers = new NumberCells(table);
        var times = new TimeColumns(table, numbers);
        Suspicions.CheckSerialDates(table, times);
        Suspicions.CheckTitles(table, times);
        var problem = model is ProblemKind.JobShop or ProblemKind.Flexible
            ? new ShopTable(table, numbers, times, new MachineChoices(table)).Create(model)
            : table.Source.Create(
                () => new TableProblems(table, numbers, times).Create(model), table.Rows.ConvertAll(row => row.Line));
        return table.Source.Finish(problem, times.Notation);
    }

    SchedulingProblem Create(ProblemKind model) => model switch
    {
        ProblemKind.SingleMachine => new SingleMachineProblem(table.Rows.Select(SingleMachineJob)),
        ProblemKind.Deadlines => new DeadlinesProblem(table.Rows.Select(DeadlineJob)),
        _ => CreateBatching(),
    };

    SingleMachineJob SingleMachineJob(Row row, int i) =>
        new(JobName(row), Duration(i), times[i, Column.Release] ?? 0, times[i, Column.Due], Weight(row));

    DeadlineJob DeadlineJob(Row row, int i) => new(
        JobName(row),
        Duration(i),
        times.Required(i, Column.Deadline),
        table.Has(Column.Profit) ? numbers.Read(row, Column.Profit) : Weight(row));

    BatchingProblem CreateBatching()
    {
        Suspicions.CheckSpellings(table, Column.Category, row => [table[row, Column.Category].Text]);
        var predecessors = new PredecessorList(table.Rows.Select(JobName));
        return new BatchingProblem(table.Rows.Select((row, i) => new BatchingJob(
            JobName(row), table.Name(row, Column.Category), Duration(i), times[i, Column.Deadline], times[i, Column.Due], Weight(row))
        {
            After = table[row, Column.After] is { IsFormulaError: false } cell
                ? predecessors.Split(cell)
                : throw table.Expected(row, Column.After, "the names of jobs"),
        }));
    }

    string JobName(Row row) => table.Name(row, Column.Job);

    decimal Duration(int i) => times.Required(i, Column.Duration);

    decimal Weight(Row row) => table[row, Column.Weight].IsEmpty ? 1 : numbers.Read(row, Column.Weight);
}
