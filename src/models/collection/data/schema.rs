//! The parameters and tables that an instance may have.

use wasteopt_data::{Field, Kind, Schema, TableSpec};

const EARLIEST: Field =
    Field::new("earliest", Kind::TimeOfDay, "when service may start at the earliest, as 07:30 or in minutes").or(0.0);
const LATEST: Field = Field::new("latest", Kind::TimeOfDay, "when service may start at the latest");

pub const SCHEMA: Schema = Schema::new(
    &[
        Field::new("days", Kind::Count, "the working days after which the rounds repeat").or(1.0),
        Field::new("speed", Kind::Positive, "km/h, where neither a link nor the roads give a time"),
        Field::new("break", Kind::Amount, "minutes of rest in a shift that spans break_latest"),
        Field::new("break_earliest", Kind::TimeOfDay, "when the break may start at the earliest"),
        Field::new("break_latest", Kind::TimeOfDay, "when the break may start at the latest"),
    ],
    &[
        TableSpec::new(
            "bins",
            &[
                Field::ID,
                Field::new("weight", Kind::Amount, "what it holds at each visit, in any unit of weight")
                    .required()
                    .shared(),
                Field::new("service", Kind::Amount, "minutes to empty a bin").or(0.0).shared(),
                EARLIEST.shared(),
                LATEST.shared(),
                Field::new("visits", Kind::Count, "on how many of the days it is emptied").or(1.0).shared(),
            ],
        )
        .placed(),
        TableSpec::new(
            "depots",
            &[
                Field::ID,
                Field::new("opens", Kind::TimeOfDay, "when a shift may leave at the earliest").or(0.0),
                Field::new("closes", Kind::TimeOfDay, "when a shift must be back"),
                Field::MUST_OPEN,
            ],
        )
        .placed(),
        TableSpec::new(
            "unloading_sites",
            &[
                Field::ID,
                Field::new("service", Kind::Amount, "minutes to unload").or(0.0),
                EARLIEST,
                LATEST,
                Field::new("fee", Kind::Amount, "money per unit of weight"),
                Field::MUST_OPEN,
            ],
        )
        .placed(),
        TableSpec::new(
            "vehicles",
            &[
                Field::ID,
                Field::new("depot", Kind::Reference(&["depots"]), "where its shifts start and end").required(),
                Field::new("capacity", Kind::Amount, "the most it carries between two unloadings"),
                Field::new("count", Kind::Count, "how many alike; each works one shift a day").or(1.0),
                Field::new("max_shift", Kind::Amount, "minutes of a shift, with waiting and the break"),
                Field::new("daily_capacity", Kind::Amount, "the most that a shift collects"),
                Field::new("max_stops", Kind::Count, "the most bins in a shift"),
                Field::new("shift_cost", Kind::Amount, "money for each shift"),
                Field::new("km_cost", Kind::Amount, "money per km"),
                Field::new("hour_cost", Kind::Amount, "money per hour of driving"),
            ],
        ),
    ],
)
.with_unique_ids();
