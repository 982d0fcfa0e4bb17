using Arena.Models.Text;

namespace Arena.Formats.Ppddl;

/// <summary>The two "define" forms that make a planning problem, found in one file or in two.</summary>
internal sealed record Definitions(Node Domain, Node Problem)
{
    private static readonly string[] DomainFiles = ["domain.pddl", "domain.ppddl", "domain.pddl.gz", "domain.ppddl.gz"];

    public static Definitions Read(string path, ModelRequest request, IWarnings warnings)
    {
        var domainFile = request.DomainFile;
        var forms = Forms(path, warnings);
        var problem = ChooseProblem(forms, request.Problem, path);
        var domain = domainFile is null ? DomainIn(forms) : null;
        if (domain is null)
        {
            var other = domainFile ?? Beside(path, problem);
            domain = DomainIn(Forms(other, warnings))
                ?? throw new InputException($"{other}: there is no (define (domain ...)).");
        }

        var name = domain.Items[1].Items[1].Name();
        foreach (var wanted in Sections(problem, ":domain"))
        {
            wanted.Expect(1, "(:domain NAME)");
            if (wanted.Items[1].Name() == name)
            {
                continue;
            }

            var cause = $"the problem is for the domain {wanted.Items[1]}, but {domain.Place} defines '{name}'.";
            if (domainFile is null)
            {
                throw wanted.Error($"{cause} Name the domain's file with --domain.");
            }

            warnings.Warn($"{wanted.Place}: {cause} It is used all the same.");
        }

        return new(domain, problem);
    }

    public static IEnumerable<Node> Sections(Node definition, string name) =>
        definition.Items.Skip(2).Where(section => section.Head == name);

    private static Node ChooseProblem(List<Node> forms, string? name, string path)
    {
        static string NameOf(Node form) => form.Items[1].Items[1].Name();
        var problems = forms.FindAll(form => form.Items[1].Head == "problem");
        var chosen = problems.FindAll(form => name?.Equals(NameOf(form), StringComparison.OrdinalIgnoreCase) ?? true);
        var advice = $"Choose with --problem one of: {string.Join(", ", problems.Select(NameOf))}.";
        return (problems.Count, chosen.Count) switch
        {
            (0, _) => throw new InputException(
                $"{path}: there is no (define (problem ...)). "
                + "Name the problem's file, and the domain's with --domain."),
            (_, 0) => throw new InputException($"{path}: there is no problem \"{name}\". {advice}"),
            (_, 1) => chosen[0],
            _ when name is null => throw chosen[1].Error($"this is a second problem. {advice}"),
            _ => throw chosen[1].Error($"this is a second problem named {name}. Give each a name of its own."),
        };
    }

    private static string Beside(string path, Node problem) =>
        DomainFiles.Select(name => Path.Combine(Path.GetDirectoryName(path) ?? "", name)).FirstOrDefault(File.Exists)
        ?? throw problem.Error(
            "the domain is neither in this file nor in a domain.pddl beside it. Name its file with --domain.");

    private static List<Node> Forms(string path, IWarnings warnings)
    {
        var forms = Parentheses.Parse(TextFile.Read(path, warnings), path);
        foreach (var form in forms)
        {
            if (form.Items is not [{ Word: "define" }, { Head: "domain" or "problem", Items.Count: 2 }, ..])
            {
                throw form.Unexpected("(define (domain NAME) ...) or (define (problem NAME) ...)");
            }
        }

        return forms;
    }

    private static Node? DomainIn(List<Node> forms)
    {
        var found = forms.FindAll(form => form.Items[1].Head == "domain");
        return found.Count > 1
            ? throw found[1].Error("this is a second domain. Give each a file of its own.")
            : found.FirstOrDefault();
    }
}
