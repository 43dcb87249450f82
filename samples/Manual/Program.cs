// The code of the manual's pages. Each region is quoted there, and a test keeps the two the same.
using Manual;

var pages = new Dictionary<string, Action>
{
    ["modelling"] = Modelling.Run,
    ["search"] = Searching.Run,
    ["propagators"] = AtMostLateTests.Run,
    ["adding-a-constraint"] = FurnaceTests.Run,
    ["plant"] = PlantPage.Run,
    ["single"] = SingleMachine.Run,
    ["calendars"] = Calendars.Run,
    ["over-time"] = OverTime.Run,
    ["embedding"] = Embedding.Run,
    ["saving"] = Saving.Run,
    ["setups"] = Setups.Run,
    ["constraints"] = Patterns.Run,
    ["factory"] = Factory.Run,
    ["models"] = ReadyMade.Run,
};
if (args is not [var name] || !pages.TryGetValue(name, out var page))
{
    Console.Error.WriteLine($"Name a page: {string.Join(", ", pages.Keys)}.");
    return 2;
}

page();
return 0;
