mod exploring;
mod reading;
