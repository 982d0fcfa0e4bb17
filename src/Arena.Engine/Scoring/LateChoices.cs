namespace Arena.Engine;

/// <summary>How much an agent used each choice in the last tenth of a run, under one model.</summary>
internal sealed class LateChoices(Oracle oracle)
{
    /// <summary>The hash of the model.</summary>
    public string Model => oracle.Hash;

    /// <summary>By entry of <see cref="Oracle.Pairs"/>: the steps that took it, or the flow that it carried.</summary>
    public double[] Use { get; } = new double[oracle.Gaps.Length];

    /// <summary>The most used pair of each visited state, in rising order. Of too many, the least used go.</summary>
    public int[] UsualPairs(int most)
    {
        const int None = -1;
        var states = oracle.StateOfPair;
        var usual = new int[oracle.Values.Length];
        Array.Fill(usual, None);
        for (var pair = 0; pair < Use.Length; pair++)
        {
            var rival = usual[states[pair]];
            if (Use[pair] > (rival == None ? 0 : Use[rival]))
            {
                usual[states[pair]] = pair;
            }
        }

        var visited = Array.FindAll(usual, pair => pair != None);
        if (visited.Length > most)
        {
            visited = [.. visited.OrderByDescending(pair => Use[pair]).Take(most)];
        }

        Array.Sort(visited);
        return visited;
    }
}
