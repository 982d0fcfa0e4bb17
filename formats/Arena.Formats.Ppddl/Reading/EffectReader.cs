using static System.FormattableString;

namespace Arena.Formats.Ppddl;

/// <summary>Reads effects, and notes which predicates they change and whether they state costs.</summary>
internal sealed class EffectReader(PlanningProblem problem, FormulaReader formulas, IWarnings warnings)
{
    /// <summary>More than the rounding of one addition. A rest below this, for each branch, is no outcome.</summary>
    private const double Rounding = 4e-16;

    /// <summary>"reward" or "total-cost", once an effect has changed it.</summary>
    private string? account;

    public Effect Read(Node node)
    {
        if (node.IsEmpty)
        {
            return new Together([]);
        }

        switch (node.Word is null ? node.Head : null)
        {
            case "and":
                return new Together([.. node.Tail.Select(Read)]);
            case "not":
                node.Expect(1, "(not ATOM)");
                return ReadChange(node.Items[1], adds: false);
            case "when":
                node.Expect(2, "(when CONDITION EFFECT)");
                return new Conditional(formulas.Read(node.Items[1]), Read(node.Items[2]));
            case "forall":
                node.Expect(2, "(forall (VARIABLES) EFFECT)");
                var variables = formulas.Enter(node.Items[1].List());
                var body = Read(node.Items[2]);
                formulas.Leave(variables);
                return new Universal(variables, body);
            case "probabilistic":
                return ReadBranches(node, Read);
            case "increase" or "decrease":
                return ReadCharge(node);
            case "assign" or "scale-up" or "scale-down" when !problem.Vocabulary.Predicates.ContainsKey(node.Head):
                throw node.Error($"{node} is not supported. Only the reward or total-cost can increase or decrease.");
            default:
                return ReadChange(node, adds: true);
        }
    }

    /// <summary>Reads a random part of the initial state, which can only make atoms true.</summary>
    public Effect ReadInitial(Node node) => node.Head switch
    {
        "and" => new Together([.. node.Tail.Select(ReadInitial)]),
        "probabilistic" => ReadBranches(node, ReadInitial),
        _ => ReadChange(node, adds: true),
    };

    /// <summary>A reward counts only where the actions, which must have been read, take their costs from it.</summary>
    public Amount ReadGoalReward(Node node) => account == "reward" ? ReadAmount(node) : new Literal(0);

    private Probabilistic ReadBranches(Node node, Func<Node, Effect> read)
    {
        if (node.Items.Count % 2 == 0)
        {
            throw node.Unexpected("pairs of a probability and an effect");
        }

        var branches = new List<(double Probability, Effect Effect)>();
        foreach (var pair in node.Tail.Chunk(2))
        {
            var probability = pair[0].Number() is double number and >= 0
                ? number
                : throw pair[0].Unexpected("a probability, such as 0.75 or 3/4");
            branches.Add((probability, read(pair[1])));
        }

        var sum = branches.Sum(branch => branch.Probability);
        if (sum > 1 + Sums.RoundingError)
        {
            throw node.Error(Invariant($"the probabilities sum to {sum:G12}, which is more than 1."));
        }

        if (sum > 1 + Sums.ArithmeticError)
        {
            warnings.Warn(Invariant($"{node.Place}: the probabilities sum to {sum:G12}, and were renormalised."));
        }

        if (1 - sum > Rounding * branches.Count)
        {
            branches.Add((1 - sum, new Together([])));
            sum = 1;
        }

        branches.RemoveAll(branch => branch.Probability == 0);
        return new([.. branches.Select(branch => (branch.Probability / sum, branch.Effect))]);
    }

    private Change ReadChange(Node node, bool adds)
    {
        var atom = formulas.Predicate(node);
        problem.Fluents.Add(atom.Symbol);
        return new Change(atom, adds);
    }

    private Charge ReadCharge(Node node)
    {
        node.Expect(2, $"({node.Head} (reward) AMOUNT)");
        var target = node.Items[1];
        if (target.Head is not ("reward" or "total-cost") || target.Items.Count > 1)
        {
            throw target.Error($"{target} changes, but the only numbers that may are (reward) and (total-cost).");
        }

        account ??= target.Head;
        if (account != target.Head)
        {
            throw target.Error("the domain changes both (reward) and (total-cost). State the costs in one of them.");
        }

        var sign = (node.Head == "decrease") == (account == "reward") ? 1 : -1;
        var amount = ReadAmount(node.Items[2]);
        problem.StatesCosts |= sign > 0 || amount is Literal { Value: < 0 };
        return new Charge(sign, amount);
    }

    private Amount ReadAmount(Node node)
    {
        if (node.Number() is { } number)
        {
            return new Literal(number);
        }

        return node.Items switch
        {
            [{ Word: "-" }, var operand] => new Arithmetic('-', [new Literal(0), ReadAmount(operand)]),
            [{ Word: "+" or "-" or "*" or "/" }, _, _, ..] =>
                new Arithmetic(node.Head[0], [.. node.Tail.Select(ReadAmount)]),
            _ when node.Head is "reward" or "total-cost" => throw node.Unexpected("an amount that never changes"),
            _ => new FunctionValue(formulas.Function(node)),
        };
    }
}
