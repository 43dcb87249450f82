using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>Makes a plant of its tables.</summary>
internal static class PlantTables
{
    /// <inheritdoc cref="PlantBook(List{IPage}, IPage?, Source)" path="/param"/>
    public static ProblemFile Read(List<IPage> pages, IPage? operations, Source source)
    {
        var book = new PlantBook(pages, operations, source);
        var resources = new ResourceRows(book);
        var work = new OperationRows(book, resources);
        var setups = new SetupRows(book, resources, work.Tasks);
        var calendars = new CalendarRows(book, resources);
        var hasCalendars = calendars.IsEverClosed;
        var complete = resources.All.Values.Select(calendars.Complete)
            .Select(resource => setups.Complete(resource, areWork: hasCalendars && book.Settings.SetupsAreWork))
            .Select(resource => resource with { IsFreedInPauses = hasCalendars && resource.Capacity is not null })
            .ToList();
        try
        {
            var times = book.Times.Notation;
            var plant = new PlantProblem(
                complete, work.Jobs, work.Tasks, work.Links, book.Settings.Objective, clock: times.ToScale());
            return source.Finish(plant, times);
        }
        catch (InvalidProblemException error)
        {
            var row = error.Index is not { } index ? null
                : error.ParamName == "resources" ? resources.Rows.GetValueOrDefault(complete[index].Name)
                : work.RowOf(error.ParamName, index);
            throw (row?.Table.Source ?? source).Error(error.Message, row?.Row.Line);
        }
    }
}
