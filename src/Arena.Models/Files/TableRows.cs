namespace Arena.Models.Files;

/// <summary>A row of an SSP's table: a state of the model, and the numbers of two names.</summary>
internal readonly record struct TableRow(int State, int Action, int Next, int Line, double Probability, double Cost);

/// <summary>The rows of an SSP's table, kept in blocks so that millions are never copied as they grow.</summary>
internal sealed class TableRows
{
    /// <summary>A block is then a large object, which the garbage collector does not move.</summary>
    private const int BlockLength = 4096;

    private readonly List<TableRow[]> blocks = [];

    public int Count { get; private set; }

    public ref readonly TableRow this[int index] => ref blocks[index / BlockLength][index % BlockLength];

    public void Add(TableRow row)
    {
        if (Count % BlockLength == 0)
        {
            blocks.Add(new TableRow[BlockLength]);
        }

        blocks[^1][Count % BlockLength] = row;
        Count++;
    }

    /// <summary>
    /// The rows' indices by state, then by action in the order in which the state first names them, then by line.
    /// </summary>
    public (int[] Order, int PairCount) Grouped(int stateCount, int actionCount)
    {
        var (order, ends) = ByState(stateCount);
        var lastState = new int[actionCount];
        var firstRow = new int[actionCount];
        Array.Fill(lastState, -1);
        Comparison<int> byAction = (a, b) => (firstRow[this[a].Action], a).CompareTo((firstRow[this[b].Action], b));
        var pairCount = 0;
        for (var state = 0; state < stateCount; state++)
        {
            var own = order.AsSpan((state == 0 ? 0 : ends[state - 1])..ends[state]);
            var previous = -1;
            var isGrouped = true;
            foreach (var index in own)
            {
                var action = this[index].Action;
                if (lastState[action] != state)
                {
                    lastState[action] = state;
                    firstRow[action] = index;
                    pairCount++;
                }
                else if (action != previous)
                {
                    isGrouped = false;
                }

                previous = action;
            }

            if (!isGrouped)
            {
                own.Sort(byAction);
            }
        }

        return (order, pairCount);
    }

    /// <summary>A counting sort, and where each state's rows end in it.</summary>
    private (int[] Order, int[] Ends) ByState(int stateCount)
    {
        var places = new int[stateCount + 1];
        for (var index = 0; index < Count; index++)
        {
            places[this[index].State + 1]++;
        }

        for (var state = 0; state < stateCount; state++)
        {
            places[state + 1] += places[state];
        }

        var order = new int[Count];
        for (var index = 0; index < Count; index++)
        {
            var state = this[index].State;
            order[places[state]] = index;
            places[state]++;
        }

        return (order, places);
    }
}
