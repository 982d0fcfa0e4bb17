namespace Arena.Models.Solving;

/// <summary>
/// Finds the largest sets of states within which a policy can move about at no cost for ever: the end components of the
/// free pairs. All states of such a set have one value.
/// </summary>
internal static class FreeLoops
{
    /// <summary>The number of each state's set; a state in none has a number of its own.</summary>
    /// <param name="model">The model.</param>
    /// <param name="isInner">Says which pairs are free. On return, it says which of them stay within their set.</param>
    /// <param name="entering">The model's pairs by the states that they may lead to.</param>
    public static int[] Find(SspModel model, bool[] isInner, EnteringPairs entering)
    {
        var problem = model.Problem;
        int[] firstEdge = [.. problem.FirstPair.Select(pair => model.FirstOutcome[pair])];
        var pruning = new Pruning(model, entering, isInner);
        foreach (var (pair, _) in entering.Of(problem.Goal))
        {
            pruning.Remove(pair);
        }

        // A pair that may enter a set from which there is no way back is not inner.
        void RemoveEntries(int member)
        {
            foreach (var (pair, _) in entering.Of(member))
            {
                if (!pruning.IsInClosedSet(entering.Owner[pair]))
                {
                    pruning.Remove(pair);
                }
            }
        }

        var targets = new int[model.Successors.Length];
        while (true)
        {
            pruning.ForEachClosedSet(closed => closed.ForEach(RemoveEntries));
            for (var pair = 0; pair < isInner.Length; pair++)
            {
                for (var k = model.FirstOutcome[pair]; k < model.FirstOutcome[pair + 1]; k++)
                {
                    targets[k] = isInner[pair] ? model.Successors[k] : -1;
                }
            }

            var sets = StrongComponents.Of(firstEdge, targets);
            var isChanged = false;
            for (var pair = 0; pair < isInner.Length; pair++)
            {
                for (var k = model.FirstOutcome[pair]; isInner[pair] && k < model.FirstOutcome[pair + 1]; k++)
                {
                    isChanged |= sets[targets[k]] != sets[entering.Owner[pair]] && pruning.Remove(pair);
                }
            }

            if (!isChanged)
            {
                return sets;
            }
        }
    }
}
