namespace LgReliability.Formulas;

/// <summary>Turns terms into a <see cref="Tape"/>: orders them, fuses products into sums, and gives each a place in the machine's memory.</summary>
internal sealed class TapeWriter
{
    private readonly Dictionary<Term, Step> _steps = [];
    private readonly List<Step> _order = [];
    private readonly Stack<Step> _finished = [];
    private int _length;

    /// <param name="outputs">What to compute.</param>
    /// <param name="coordinates">The inputs that all rows share.</param>
    /// <param name="columns">The inputs that each row has.</param>
    public static Tape Write(Term[] outputs, Term[] coordinates, Term[] columns) => new TapeWriter().Run(outputs, coordinates, columns);

    private Tape Run(Term[] outputs, Term[] coordinates, Term[] columns)
    {
        Step[] results = Array.ConvertAll(outputs, Use),
            shared = Array.ConvertAll(coordinates, Find),
            inputs = Array.ConvertAll(columns, Find);
        _order.ForEach(Fuse);
        _order.RemoveAll(step => step.Uses == 0 || step.Op == Op.Input);
        _order.Sort((a, b) => a.Stage != b.Stage ? (int)a.Stage - (int)b.Stage : a.Term.Rank.CompareTo(b.Term.Rank));

        List<Step> kept = [];
        foreach (var step in _order.FindAll(step => step.Stage == Dependence.Both).SelectMany(step => step.Arguments).Concat(results))
        {
            if (step.Stage == Dependence.Rows && !kept.Contains(step))
                kept.Add(step);
        }

        Array.ForEach(shared, Allocate);
        Array.ForEach(inputs, Allocate);
        _order.ForEach(Allocate);
        return new Tape
        {
            MemoryLength = _length,
            Coordinates = Starts(shared),
            Inputs = Starts(inputs),
            Kept = Starts([.. kept]),
            Outputs = Array.ConvertAll(results, step => step.Place),
            Constants = Code(Dependence.None),
            OncePerPoint = Code(Dependence.Coordinates),
            OncePerRow = Code(Dependence.Rows),
            Rest = Code(Dependence.Both),
        };
    }

    private static int[] Starts(Step[] steps) => Array.ConvertAll(steps, step => step.Place.Start);

    private Instruction[] Code(Dependence stage) => Array.ConvertAll(_order.FindAll(step => step.Stage == stage).ToArray(), Encode);

    private static Instruction Encode(Step step)
    {
        Place Argument(int i) => i < step.Arguments.Length ? step.Arguments[i].Place : default;
        var a = Argument(0);
        if (step.Op == Op.Part)
            a = a with { Start = a.Start + (int)step.Term.Number * Place.ColumnLength };
        return new(step.Op, step.Place.Start, a, Argument(1), Argument(2), step.Term.Number);
    }

    private Step Use(Term term)
    {
        var step = Find(term);
        step.Uses++;
        return step;
    }

    private Step Find(Term term)
    {
        if (_steps.TryGetValue(term, out var step))
            return step;
        step = new(term, [.. new[] { term.A, term.B, term.C }.OfType<Term>().Select(Use)]);
        _order.Add(step);
        return _steps[term] = step;
    }

    private static void Fuse(Step sum)
    {
        for (int i = 0; i < 2 && sum.Op is Op.Add or Op.Subtract; i++)
        {
            var product = sum.Arguments[i];
            if (product is not { Op: Op.Multiply, Uses: 1 } || product.Stage != sum.Stage)
                continue;
            product.Uses = 0;
            sum.Arguments = [.. product.Arguments, sum.Arguments[1 - i]];
            sum.Op =
                sum.Op == Op.Add ? Op.MultiplyAdd
                : i == 0 ? Op.MultiplySubtract
                : Op.SubtractProduct;
        }
    }

    /// <summary>A column is reused as soon as its last reader has run, so that a block's columns stay in the processor's first cache.</summary>
    private void Allocate(Step step)
    {
        foreach (var argument in step.Arguments)
        {
            if (--argument.Uses == 0 && argument.Place.IsColumn)
                _finished.Push(argument);
        }

        bool isColumn = step.Stage >= Dependence.Rows;
        step.Place =
            step.Op is Op.GammaTailParts or Op.ScaledLogGammaParts ? Reserve(3 * Place.ColumnLength, isColumn)
            : isColumn && _finished.Count > 0 ? _finished.Pop().Place
            : Reserve(isColumn ? Place.ColumnLength : Place.WidestVector, isColumn);
    }

    private Place Reserve(int length, bool isColumn) => new((_length += length) - length, isColumn);

    private sealed class Step(Term term, Step[] arguments)
    {
        public Term Term => term;

        public Dependence Stage => term.Dependence;

        public Op Op { get; set; } = term.Op;

        public Step[] Arguments { get; set; } = arguments;

        public int Uses { get; set; }

        public Place Place { get; set; }
    }
}
