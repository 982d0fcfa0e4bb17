using System.Runtime.CompilerServices;
using System.Text.Json;
using static System.FormattableString;

namespace Arena.Formats.Jani;

/// <summary>Turns expressions into terms. A call is replaced by its function's body.</summary>
internal sealed class Compiler
{
    /// <summary>Long chains of "or" need hundreds of levels, and this many fit on the stack.</summary>
    public const int MaxDepth = 1000;

    /// <summary>Calls can double an expression at each level. This many operators compile in seconds.</summary>
    private const int MaxOperators = 3_000_000;

    private readonly HashSet<Node> calling = [];
    private int operators;
    private int depth;

    public Term Compile(Node node, Scope scope, Moment moment)
    {
        operators++;
        depth++;
        RequireWithinLimits(node, depth, operators);
        var term = node.Json.ValueKind switch
        {
            JsonValueKind.True or JsonValueKind.False => Term.Of(Kind.Bool, node.IsTrue ? 1 : 0),
            JsonValueKind.Number => Number(node),
            JsonValueKind.String => scope.Read(node, moment),
            JsonValueKind.Object => Operation(node, scope, moment),
            _ => throw node.Expected("an expression"),
        };
        RequireWithinLimits(node, term.Depth, term.Size);
        depth--;
        return term;
    }

    /// <summary>The value of a constant expression of this kind.</summary>
    public double Constant(Node node, Scope scope, Kind kind) =>
        Compile(node, scope, Moment.Declaration).Like(kind, node).Evaluate([]);

    /// <summary>The expression of a guard or a restriction, or true if there is none.</summary>
    public Term Condition(Node? holder, Scope scope)
    {
        holder?.Allow("exp");
        return holder is null ? Term.Of(Kind.Bool, 1) : Compile(holder["exp"], scope, Moment.State).AsBool(holder);
    }

    /// <summary>The slot that an assignment writes to, or an array of slots.</summary>
    public Term Target(Node reference, Scope scope, Moment moment) => Access(reference, scope.FindSlots, scope, moment);

    private static Term ArrayOf(Term[] elements, Node place) =>
        elements.Length > 0 ? Term.ArrayOf(elements) : throw place.Error("an array needs at least one element");

    private static void RequireWithinLimits(Node node, int levels, long size)
    {
        if (levels > MaxDepth || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw node.Error(Invariant($"the expression nests deeper than the limit of {MaxDepth:N0} levels"));
        }

        if (size > MaxOperators)
        {
            throw node.Error(
                Invariant($"with calls written out, there are more than the limit of {MaxOperators:N0} operators"));
        }
    }

    private static Term Number(Node node) => node.Json.TryGetDouble(out var value) && double.IsFinite(value)
        ? Term.Of(node.Json.TryGetInt64(out _) ? Kind.Int : Kind.Real, value)
        : throw node.Error("the number is too large");

    private Term Operation(Node node, Scope scope, Moment moment)
    {
        if (node.Find("constant") is { } constant)
        {
            return constant.Text switch
            {
                "e" => Term.Of(Kind.Real, Math.E),
                "π" => Term.Of(Kind.Real, Math.PI),
                _ => throw constant.Error($"\"{constant.Text}\" is neither e nor π"),
            };
        }

        if (node.Find("distribution") is { } distribution)
        {
            throw node.Error($"sampling from the distribution \"{distribution.Text}\" is not supported");
        }

        var op = node["op"].Text;
        return op switch
        {
            "call" => Call(node, scope, moment),
            "ite" => Operators.Conditional(Operand("if"), Operand("then"), Operand("else"), node),
            _ when Operators.IsUnary(op) => Operators.Unary(op, Operand("exp"), node),
            _ when Operators.IsBinary(op) => Operators.Binary(op, Operand("left"), Operand("right"), node),
            "initial" or "deadlock" or "timelock" => scope.FindPredicate(node["op"]),
            "aa" => Access(node, array => Compile(array, scope, moment), scope, moment),
            "av" => ArrayOf([.. node["elements"].Items().Select(item => Compile(item, scope, moment))], node),
            "ac" => Construct(node, scope, moment),
            _ => throw node.Error($"the operator \"{op}\" is not supported"),
        };

        Term Operand(string key) => Compile(node[key], scope, moment);
    }

    /// <summary>Compiles all of a[i][j] at once, so that a[i] need not be built.</summary>
    private Term Access(Node node, Func<Node, Term> compileArray, Scope scope, Moment moment)
    {
        var indices = new Stack<Term>();
        var inner = node;
        for (; inner.Operator == "aa"; inner = inner["exp"])
        {
            indices.Push(Compile(inner["index"], scope, moment).AsNumber(inner["index"]));
        }

        return indices.Count == 0 ? compileArray(inner) : Arrays.Access(compileArray(inner), [.. indices], node);
    }

    private Term Construct(Node node, Scope scope, Moment moment)
    {
        var length = Compile(node["length"], scope, moment).AsNumber(node["length"]).Constant
            ?? throw node["length"].Error("an array's length must be constant");
        var elements = new List<Term>();
        while (elements.Count < length)
        {
            var inner = new Scope(scope);
            var index = Term.Of(Kind.Int, elements.Count);
            inner.Declare(node["var"], (_, _) => index);
            elements.Add(Compile(node["exp"], inner, moment));
        }

        return ArrayOf([.. elements], node);
    }

    private Term Call(Node call, Scope scope, Moment moment)
    {
        var (function, home) = scope.FindFunction(call["function"]);
        var parameters = function.Items("parameters");
        var arguments = call.Items("args");
        if (arguments.Length != parameters.Length)
        {
            throw call.Error(Invariant($"expected {parameters.Length} arguments, but found {arguments.Length}"));
        }

        var inner = new Scope(home);
        foreach (var (parameter, argument) in parameters.Zip(arguments))
        {
            var value = Arrays.OfType(Compile(argument, scope, moment), parameter["type"], argument);
            inner.Declare(parameter["name"], (_, _) => value);
        }

        if (!calling.Add(function))
        {
            throw call.Error($"\"{call["function"].Text}\" calls itself, and recursive functions are not supported");
        }

        var body = Compile(function["body"], inner, moment);
        calling.Remove(function);
        return Arrays.OfType(body, function["type"], function);
    }
}
