using static System.FormattableString;

namespace Arena.Formats.Jani;

/// <summary>Tells a search what can be done in each state of a network.</summary>
internal sealed class Explorer(Network network, bool isChain, StateLayout layout, Search search)
{
    private readonly Objective objective = network.Objective;
    private readonly ActionNames names = new(network.Moves);
    private readonly Stepper stepper = new(network.Variables, layout);
    private readonly double[] values = [.. network.Variables.Select(v => v.IsTransient ? v.InitialValues![0] : 0)];
    private readonly ulong[] current = new ulong[layout.Width];
    private readonly Edge[] edges = new Edge[network.Automata.Length];
    private readonly Destination[] destinations = new Destination[network.Automata.Length];
    private readonly EnabledEdges enabled = new(network.Automata, network.Moves);
    private double exitReward;
    private double weight;

    /// <summary>Whether a state of a Markov chain had several enabled steps.</summary>
    public bool HasMixed { get; private set; }

    /// <summary>Whether the probabilities of some edge were divided by a sum near to 1.</summary>
    public bool HasRenormalised { get; private set; }

    public SspModel Run(List<ulong[]> starts)
    {
        try
        {
            var outcomes = 0.0;
            foreach (var start in starts)
            {
                Enter(start);
                var isGoal = objective.Goal.Evaluate(values) != 0;
                search.AddStart(start, isGoal, 1.0 / starts.Count);
                outcomes += isGoal ? 0 : CountOutcomes();
                if (outcomes > Search.MaxOutcomes)
                {
                    throw new JaniException(
                        "$", Invariant($"the model passes the limit of {Search.MaxOutcomes:N0} transitions"));
                }
            }

            return search.Run(Expand, layout.Name, isChain ? _ => "step" : names.Name, layout.Features);
        }
        catch (JaniException error)
        {
            throw new JaniException(error.Place, $"{error.Message}, in the state \"{layout.Name(current)}\"");
        }
    }

    private void Enter(ReadOnlySpan<ulong> state)
    {
        state.CopyTo(current);
        layout.Unpack(state, values);
    }

    /// <summary>Counting is far quicker than building, so starts with too many transitions are soon refused.</summary>
    private double CountOutcomes()
    {
        enabled.Find(values);
        return network.Moves
            .Where(move => enabled.Choices(move) > 0)
            .Sum(move => move.Ports.Aggregate(1.0, (product, port) => product * enabled[port].Sum(Possible)));

        int Possible(Edge edge) => edge.Destinations.Count(destination => destination.Probability.Evaluate(values) > 0);
    }

    private void Expand(ReadOnlySpan<ulong> state)
    {
        Enter(state);
        enabled.Find(values);
        var choices = 0.0;
        foreach (var move in network.Moves)
        {
            choices += enabled.Choices(move);
        }

        if (choices == 0 || objective.Onward?.Evaluate(values) == 0)
        {
            return;
        }

        if (choices > Search.MaxStates)
        {
            throw objective.Place.Error(Invariant($"more than the limit of {Search.MaxStates:N0} steps are enabled"));
        }

        exitReward = objective.ExitReward?.Evaluate(values) ?? 0;
        weight = isChain ? 1 / choices : 1;
        if (isChain)
        {
            HasMixed |= choices > 1;
            search.AddAction(0);
        }

        for (var number = 0; number < network.Moves.Length; number++)
        {
            if (enabled.Choices(network.Moves[number]) > 0)
            {
                ChooseEdges(network.Moves[number].Ports, 0, number);
            }
        }
    }

    private void ChooseEdges(int[] ports, int chosen, int name)
    {
        if (chosen < ports.Length)
        {
            foreach (var edge in enabled[ports[chosen]])
            {
                edges[chosen] = edge;
                ChooseEdges(ports, chosen + 1, isChain ? name : names.Extend(name, edge));
            }

            return;
        }

        if (!isChain)
        {
            search.AddAction(name);
        }

        var total = 1.0;
        foreach (var edge in edges.AsSpan(0, chosen))
        {
            total *= TotalProbability(edge);
        }

        ChooseDestinations(chosen, 0, weight / total);
    }

    private double TotalProbability(Edge edge)
    {
        var total = 0.0;
        foreach (var destination in edge.Destinations)
        {
            var probability = destination.Probability.Evaluate(values);
            if (probability < 0)
            {
                throw edge.Place.Error(Invariant($"the probability {probability} is negative"));
            }

            total += probability;
        }

        HasRenormalised |= Math.Abs(total - 1) > Sums.ArithmeticError;
        return Math.Abs(total - 1) <= Sums.RoundingError
            ? total
            : throw edge.Place.Error(Invariant($"the probabilities sum to {total}, not 1"));
    }

    private void ChooseDestinations(int count, int chosen, double probability)
    {
        if (chosen == count)
        {
            stepper.Take(destinations.AsSpan(0, count), values, current);
            var isGoal = objective.Goal.Evaluate(stepper.Values) != 0;
            search.AddOutcome(stepper.State, isGoal, probability, Cost());
            return;
        }

        foreach (var destination in edges[chosen].Destinations)
        {
            var factor = destination.Probability.Evaluate(values);
            if (factor == 0)
            {
                continue;
            }

            if (probability * factor == 0)
            {
                throw edges[chosen].Place.Error("a step's probability is too small for a double");
            }

            destinations[chosen] = destination;
            ChooseDestinations(count, chosen + 1, probability * factor);
        }
    }

    private double Cost()
    {
        var cost = exitReward + (objective.StepReward?.Evaluate(stepper.Values) ?? 0);
        return cost is >= 0 and <= double.MaxValue
            ? cost
            : throw objective.Place.Error(Invariant($"the reward {cost} is negative or infinite"));
    }
}
