namespace Arena.Models.Solving;

/// <summary>Tarjan's strongly connected components, with a stack of its own so that no path is too long.</summary>
internal static class StrongComponents
{
    /// <summary>The number of each node's component. An edge never leads to a higher number.</summary>
    /// <param name="first">Where each node's edges start, and where the last one's end.</param>
    /// <param name="targets">Where each edge leads. A negative entry is no edge.</param>
    public static int[] Of(int[] first, int[] targets)
    {
        var size = first.Length - 1;
        var components = new int[size];
        Array.Fill(components, -1);
        var visitNumbers = new int[size];
        var lowest = new int[size];
        var nextEdges = first[..size];
        var path = new Stack<int>();
        var unassigned = new Stack<int>();
        var visited = 0;
        var found = 0;

        void Enter(int node)
        {
            visited++;
            visitNumbers[node] = visited;
            lowest[node] = visited;
            path.Push(node);
            unassigned.Push(node);
        }

        void Leave(int node)
        {
            path.Pop();
            if (lowest[node] == visitNumbers[node])
            {
                while (components[node] < 0)
                {
                    components[unassigned.Pop()] = found;
                }

                found++;
            }
        }

        for (var root = 0; root < size; root++)
        {
            if (visitNumbers[root] == 0)
            {
                Enter(root);
            }

            while (path.TryPeek(out var node))
            {
                if (nextEdges[node] == first[node + 1])
                {
                    Leave(node);
                    continue;
                }

                // An edge to a new node is looked at again on the way back.
                var target = targets[nextEdges[node]];
                if (target >= 0 && visitNumbers[target] == 0)
                {
                    Enter(target);
                    continue;
                }

                if (target >= 0 && components[target] < 0)
                {
                    lowest[node] = Math.Min(lowest[node], lowest[target]);
                }

                nextEdges[node]++;
            }
        }

        return components;
    }
}
