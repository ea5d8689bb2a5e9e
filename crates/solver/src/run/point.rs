//! A checked plan of any model.

use std::any::Any;
use std::sync::Arc;

use serde::Serialize;
use serde_json::Value;

pub trait AnyPlan: Any + Send + Sync {
    fn to_json(&self) -> Value;
}

impl<P: Serialize + Any + Send + Sync> AnyPlan for P {
    fn to_json(&self) -> Value {
        serde_json::to_value(self).unwrap_or_default()
    }
}

impl dyn AnyPlan {
    pub fn typed<P: Any>(&self) -> &P {
        (self as &dyn Any).downcast_ref().expect("a plan is only given to the model that made it")
    }

    pub fn into_typed<P: Any + Send + Sync>(self: Arc<Self>) -> Arc<P> {
        (self as Arc<dyn Any + Send + Sync>).downcast().expect("a plan is only given to the model that made it")
    }
}

/// A plan that has passed the checker, with all its mirrored objectives.
#[derive(Clone)]
pub struct Point {
    pub plan: Arc<dyn AnyPlan>,
    pub objectives: Vec<f64>,
}
