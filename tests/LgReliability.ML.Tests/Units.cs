using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML.Tests;

public sealed class Unit
{
    public string Model { get; set; } = "";

    public double Time { get; set; }

    public bool Failed { get; set; }

    public int Celsius { get; set; }

    public int Volts { get; set; }

    /// <summary>The same grouping as <see cref="Model"/>, as a number from 0.</summary>
    public int Batch { get; set; }
}

public sealed class Scored
{
    public double Survival { get; set; }

    public double Hazard { get; set; }

    public string FitSource { get; set; } = "";
}

internal static class Units
{
    public static readonly LifetimeOptions ByModel = new() { EventColumnName = "Failed", GroupColumnNames = ["Model"] };

    public static List<Unit> Capacitors() =>
        [
            .. TestData
                .Rows("samples/capacitor.csv")
                .Select(row =>
                {
                    var (celsius, volts) = ((int)TestData.Number(row["celsius"]), (int)TestData.Number(row["volts"]));
                    return new Unit
                    {
                        Model = row["group"],
                        Time = TestData.Number(row["time"]),
                        Failed = row["event"] == "1",
                        Celsius = celsius,
                        Volts = volts,
                        Batch = (celsius - 170) / 10 * 4 + (volts - 200) / 50,
                    };
                }),
        ];

    /// <summary>The capacitors, with a unit of an unseen group and one without a time.</summary>
    public static List<Unit> ToScore() =>
        [
            .. Capacitors(),
            new()
            {
                Model = "new",
                Time = 500,
                Celsius = -5,
                Volts = 1,
                Batch = 99,
            },
            new()
            {
                Model = "170C-200V",
                Time = double.NaN,
                Celsius = 170,
                Volts = 200,
            },
        ];

    /// <summary>Exponential rates by hand: a has 2 failures in 8, and with b, which has none, 2 in 20.</summary>
    public static List<Unit> Tiny() =>
        [
            new()
            {
                Model = "a",
                Time = 2,
                Failed = true,
            },
            new()
            {
                Model = "a",
                Time = 6,
                Failed = true,
            },
            new()
            {
                Model = "b",
                Time = 12,
                Batch = 1,
            },
        ];

    public static IDataView View(this IEnumerable<Unit> units) => new MLContext().Data.LoadFromEnumerable(units);

    /// <summary>The model as the stock Save and Load give it.</summary>
    public static ITransformer Reloaded(this MLContext ml, ITransformer model)
    {
        using var file = new MemoryStream();
        ml.Model.Save(model, null, file);
        return ml.Model.Load(file, out _);
    }

    public static ITransformer[] EveryForm(this MLContext ml, ITransformer model) =>
        [model, ml.Reloaded(model), ml.Model.RestoreLifetime(ml.Reloaded(model))];

    public static T[] Column<T>(this IDataView view, string name) => [.. view.GetColumn<T>(name)];

    /// <summary>Every visible cell in round-trip notation, so that equal text means equal bits.</summary>
    public static string[] Cells(this IDataView view)
    {
        static string Text(object value) => value is VBuffer<float> vector ? string.Join(' ', vector.DenseValues()) : $"{value}";
        var preview = view.Preview(1000);
        return
        [
            .. preview
                .ColumnView.Where(column => !column.Column.IsHidden)
                .Select(column => $"{column.Column.Name} {column.Column.Type}: {string.Join(", ", column.Values.Select(Text))}"),
        ];
    }
}
