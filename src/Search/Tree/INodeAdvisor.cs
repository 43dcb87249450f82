using CpEngine.Extending;

namespace CpEngine.Tree;

/// <summary>Reasons at each node of a tree search once propagation is done, and has a say in the decisions.</summary>
internal interface INodeAdvisor
{
    /// <summary>An inference or a failure, which it has put on the trail; null if the search is to decide.</summary>
    Step? Examine();

    /// <summary>The open literal to decide in place of the one that the search has chosen.</summary>
    Literal Revise(Literal decision);

    /// <summary>The trail is about to go back to a level.</summary>
    void Backtrack(int level);
}
