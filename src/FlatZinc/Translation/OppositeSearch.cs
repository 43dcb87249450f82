using CpEngine.Extending;

namespace CpEngine.FlatZinc.Translation;

/// <summary>Takes the second branch of another search first: it removes the value that the other would assign.</summary>
internal sealed class OppositeSearch(Search search) : Search
{
    public override Brancher CreateBrancher(Setup setup) => new OppositeBrancher(search.CreateBrancher(setup));

    sealed class OppositeBrancher(Brancher brancher) : Brancher
    {
        public override Literal? Decide(BranchingContext context) => !brancher.Decide(context);
    }
}
