namespace Arena.Engine;

/// <summary>What reports call a block and its choices: the model's own names, or numbers from 1.</summary>
internal readonly struct ChoiceNames(PositiveLabels? labels)
{
    public string Block(int block) => labels is { AreGiven: true } ? labels.State(block) : $"block {block + 1}";

    public string Input(int input) => labels is { AreGiven: true } ? labels.Input(input) : $"input {input + 1}";

    public string Idle(int block) => (labels ?? PositiveLabels.Numbers).Idle(block);
}
