decimal_mark: ","
and: "y"

conditions:
  EM1: Barrido discontinuo
  EM2: Barrido no válido
  F1: Baja tensión de circuito abierto
  F2: Baja corriente de cortocircuito
  F3: Baja resistencia en paralelo
  F4: Alta resistencia en serie
  F5: Escalón en la curva
  F6: Segundo escalón

in_a_sentence:
  F1: baja tensión de circuito abierto
  F2: baja corriente de cortocircuito
  F3: baja resistencia en paralelo
  F4: alta resistencia en serie
  F5: un escalón
  F6: un segundo escalón

states: {"yes": Sí, "no": "No", unclassified: No clasificado}

verdicts:
  sound: En buen estado
  no fault found: Sin fallas halladas
  faulty: Con fallas
  measure again: Medir de nuevo
  unclassified: No clasificado

sentences:
  sound: La curva no presenta ninguna de las ocho condiciones.
  sound_with_power: La curva entrega el {factor} % de la potencia esperada, cuando se admite una pérdida del {allowed} %, y no presenta ninguna de las ocho condiciones.
  settled_by: Para resolverlo, mida {missing}.
  the_irradiance: la irradiancia
  the_temperature: la temperatura de célula
  from_the_curve: "{value} (calculada a partir de la curva; no se usa)"
  no fault found: No se halló ninguna falla, pero quedó sin evaluar {unjudged}.
  faulty: La curva presenta {found}.
  faulty_with_loss: La curva presenta {found}, y entrega {lost} W ({lost_pct} %) menos que la ideal.
  faulty_with_least_loss: La curva presenta {found}, y entrega al menos {lost} W ({lost_pct} %) menos que la ideal.
  measure again: La medición falló; repítala antes de evaluar el módulo. {cause}
  unclassified: No se pudo evaluar la curva.
  overruled: "Una persona fijó este veredicto. Según la sola medición es «{verdict}»: {summary}"
  repeatable: Los {sweeps} barridos de {serial} coinciden en Isc dentro de un {spread_pct} %.
  not_repeatable: Los {sweeps} barridos de {serial} difieren un {spread_pct} % en Isc, más del 2 %. Revise la luz y los cables.
  performance: "{factor} % (de {low} a {high} %)"
  performance_range: "de {low} a {high} %"
  costs: Resta unos {lost} W.
  such_as: "{count} curvas, como {name}"
  written: Informes guardados. Empiece por {page}
  pdfs_limited: Tienen PDF los {shown} peores de {total}; --max-pdfs fija cuántos.
  plant_sound: "Curvas con fallas: ninguna de {total}."
  plant_count: "Curvas con fallas: {faulty} de {total}."
  plant_faulty: "Curvas con fallas: {faulty} de {total}. Pierden unos {lost} kW."
  plant_rated: "Curvas con fallas: {faulty} de {total}. En STC pierden {lost} kW."
  plant_gives: En conjunto, las evaluadas entregan el {share} % de los {rated} kW esperados.
  plant_unnamed: "{count} barridos de {files} no tienen número de serie ni nombre; pueden ser de un mismo módulo, así que no se suman."
  plant_open: "Sin fallas confirmadas ni descartadas: {count}."
  plant_dim: "Curvas con luz insuficiente para la aceptación: {count}."
  visits_limited: Se listan las primeras {shown} de {total}.
  more_folders: "{count} carpetas más"
  charts_limited: Se dibujan las {shown} peores de {total} curvas. La tabla anterior las incluye todas.
  sweeps_limited: Se muestran los {shown} peores de los {total} barridos de este módulo.

# By pvtriage.iv.diagnosis.findings.Key.
messages:
  sweep_jumps: La corriente salta {current} A a los {voltage} V.
  current_rises: La corriente sube {current} A a los {voltage} V, donde solo puede bajar.
  voltage_jumps: La tensión retrocede de golpe de {start} V a {end} V.
  sweep_gap: No hay puntos entre {start} V y {end} V.
  no_sweep: Los puntos abarcan {voltage_span} V y {current_span} A y no trazan una curva I-V.
  light_changes: La irradiancia pasa de {start} a {end} W/m² durante el barrido.
  passes_differ: Los puntos son {passes} pasadas que no caen sobre una misma curva. Sus mejores puntos dan de {least} a {most} W.
  points_zigzag: De {start} V a {end} V los puntos van en zigzag entre dos curvas.
  voltage_stays: La tensión se queda en {voltage} V mientras la corriente cae {current} A, lo que ningún diodo hace.
  current_stays: La corriente se queda en {current} A hasta los {voltage} V, y luego cae más bruscamente de lo que permite un diodo.
  power_stays: La potencia se mantiene cerca de {power} W entre {start} V y {end} V, lo que ningún módulo hace.
  low_voc: Voc es {voc} V, el {ratio_pct} % del valor ideal de {ideal} V.
  low_isc: Isc es {isc} A, el {ratio_pct} % del valor ideal de {ideal} A.
  low_shunt: La meseta se inclina como con {resistance} Ω en paralelo, por donde se fuga el {leak_pct} % de Isc en Voc.
  high_series: Entre el codo y Voc la pendiente es de {resistance} Ω, frente a {expected} Ω en un módulo en buen estado.
  step: La corriente cae un {drop_pct} % de Isc hasta una meseta de {current} A, que empieza en {voltage} V.
  classifier_only: Lo detecta el clasificador entrenado; ningún valor medido lo confirma.
  voc_below_peers: Voc está un {lost_pct} % por debajo de la de sus {peers} pares.
  isc_below_peers: Isc está un {lost_pct} % por debajo de la de sus {peers} pares.

  power_missing: "Falta el {lost_pct} % de la potencia esperada: al menos el {least_pct} %, cuando se admite el {limit_pct} %. La corriente resta el {current_pct} %, la tensión el {voltage_pct} % y el factor de forma el {fill_factor_pct} %."
  power_below_peers: La potencia está un {lost_pct} % por debajo de la de sus {peers} pares.

  unsteady_sweep: Probablemente un falso contacto, o un cambio de luz durante el barrido.
  not_connected: Probablemente cables abiertos o en cortocircuito, o un trazador que no se disparó.
  unsteady_light: La luz cambió demasiado. Espere a que el cielo esté despejado, o barra más rápido.
  passes_merged: Probablemente se guardaron varios barridos como uno solo, mientras variaba la luz o la temperatura.
  channel_clipped: Probablemente el rango del trazador es demasiado pequeño para este módulo o esta cadena.
  load_limited: Probablemente la carga electrónica alcanzó su límite de potencia.
  substrings_bypassed.one: "Una de las {total} subcadenas está puenteada: su diodo conduce o está en cortocircuito."
  substrings_bypassed: "{lost} de las {total} subcadenas están puenteadas: sus diodos conducen o están en cortocircuito."
  modules_missing.one: Uno de los {total} módulos de la cadena falta o está puenteado.
  modules_missing: "{lost} de los {total} módulos de la cadena faltan o están puenteados."
  voltage_lost: Probablemente células o diodos de bypass en cortocircuito, degradación inducida por potencial o células más calientes de lo indicado.
  thin_film_voltage_lost: Probablemente franjas de células con fugas, daños por sombra, degradación inducida por potencial o células más calientes de lo indicado.
  strings_open.one: "Una de las {total} cadenas en paralelo está abierta: revise su fusible y sus conectores."
  strings_open: "{lost} de las {total} cadenas en paralelo están abiertas: revise sus fusibles y conectores."
  current_lost: Probablemente suciedad, sombra uniforme o encapsulante amarillento, salvo que la irradiancia sea errónea.
  half_disconnected: Probablemente una de las dos mitades en paralelo del módulo está abierta.
  shunted_cells: Probablemente sombra o suciedad que aumenta gradualmente de una célula a otra, degradación inducida por potencial, o células agrietadas o con fugas.
  resistive_contacts: Probablemente soldaduras corroídas, un conector defectuoso o cables largos.
  cracks_seen: La fotografía muestra grietas en {cells} células, que son la causa probable.
  one_mismatch: Una sombra, suciedad o una célula rota hace conducir un diodo de bypass.
  several_mismatches: Sombras, suciedad o células rotas afectan a varias subcadenas en distinto grado.
  thin_film_mismatch: Una sombra, suciedad o un daño limita algunas franjas de células.

  too_few_points: El barrido tiene {points} puntos útiles; se necesitan {needed}.
  too_little_light: La irradiancia es de {irradiance} W/m²; se necesitan {needed} W/m².
  light_may_explain: Isc es un {lost_pct} % baja, pero con {irradiance} W/m² el sensor y el módulo pueden diferir tanto. Mida de nuevo a partir de {needed} W/m².
  modules_may_be_missing: Voc es un {lost_pct} % baja, como si faltara uno de los {total} módulos. Unas células más calientes darían lo mismo; cuente los módulos o compare con --peers.
  modules_extra: Voc corresponde a {found} módulos, no a {total}. Cuéntelos, pues un módulo de más puede superar la tensión del sistema.
  strings_may_be_open: Isc es un {lost_pct} % baja, como si una de las {total} cadenas en paralelo estuviera abierta. La suciedad daría lo mismo; revise sus fusibles.
  too_little_current: Isc es {isc} A, lo que indica poca luz; se necesitan {needed} A.
  too_noisy: El ruido es el {noise_pct} % de Isc, demasiado para evaluar la forma.
  no_datasheet: No hay ficha técnica con la que comparar. Indíquela con --module.
  no_irradiance: No se puede distinguir una pérdida de corriente de una luz débil. Indique la irradiancia con --irradiance (1000 en un simulador solar).
  no_temperature: La respuesta depende de la temperatura de las células. Indíquela con --temperature (25 en un simulador solar).
  implausible_temperature: Una temperatura de célula de {temperature} °C no es verosímil. Indíquela con --temperature.
  voc_above_datasheet: Voc es {ratio} veces el valor ideal. Revise --module, o indique los módulos en serie con --modules-in-string.
  isc_above_datasheet: Isc es {ratio} veces el valor ideal. Revise --module y la irradiancia, o indique las cadenas en paralelo con --strings-in-parallel.
  starts_late: El barrido empieza en {voltage} V, demasiado lejos del cortocircuito.
  stops_early: El barrido termina en {current} A, demasiado lejos del circuito abierto.
  hidden_by_step: Un escalón oculta el tramo de la curva que lo mostraría.
  hidden_by_slope: La otra resistencia se desvía tanto que oculta esta.
  measurement_error: Un barrido fallido no dice nada sobre las fallas.
  classifier_abstains: El clasificador no está seguro o no conoce esta condición.

  unknown_irradiance: Se desconoce la irradiancia. La curva ideal corresponde a los {irradiance} W/m² que indica la corriente; con más luz, la pérdida sería mayor.
  unknown_temperature: Se desconoce la temperatura de célula, así que se admite cualquiera entre {coldest} y {hottest} °C. La curva ideal corresponde a {temperature} °C; con células más frías, la pérdida sería mayor.
  derived_irradiance: La irradiancia del archivo se calculó a partir de la propia curva, así que no se usa.
  derived_temperature: La temperatura de célula del archivo se calculó a partir de la propia curva, así que no se usa.
  assumed_stc: No se indicaron las condiciones; se suponen 1000 W/m² y 25 °C, como en un simulador solar.
  assumed_temperature: No se indicó la temperatura de célula; se suponen {temperature} °C.
  assumed_irradiance: No se indicó la irradiancia; se suponen {irradiance} W/m².
  assumed_coefficients: La ficha técnica no da coeficientes de temperatura; se usan valores típicos.
  assumed_usual_shape: Sin curva ideal, las pérdidas se estiman frente a un módulo de silicio típico.
  cable_removed: Se descontó la caída en {resistance} Ω de cable; los valores son en bornes del módulo.
  implausible_coefficient: El coeficiente de temperatura de {value} %/K de la ficha técnica no es verosímil; se usa uno típico.
  rear_light_added: Con la luz de la cara posterior, la irradiancia efectiva es de {irradiance} W/m².
  no_rear_light: El módulo es bifacial, y la luz de su cara posterior puede ocultar una pérdida. Indíquela con --rear-irradiance.
  expectation_lowered: La edad y la tolerancia de la placa rebajan un {lost_pct} % la potencia esperada.
  low_light: Con {irradiance} W/m², la luz fue insuficiente para la aceptación, que requiere {needed} W/m².
  power_in_doubt: Puede faltar hasta el {most_pct} % de la potencia esperada, cuando se admite el {limit_pct} %.
  power_above_expected: La potencia supera en un {gain_pct} % la esperada, así que el sensor de irradiancia o la ficha técnica son erróneos, y una pérdida no se vería.
  sweep_too_fast: "La ida y la vuelta del barrido difieren un {spread_pct} % en Pmp: fue demasiado rápido para la capacitancia de las células. Se evalúa la media de ambas."
  voltage_overshoots: La tensión sobrepasa en un {excess_pct} % la Voc estabilizada, y se reescala.
  light_evened: La luz varió un {change_pct} % durante el barrido, así que cada corriente se lleva a una misma irradiancia.
  too_few_peers: Para comparar entre pares se necesitan {needed} curvas del mismo tipo de módulo y longitud de cadena.
  peers_off_alike: "Las {curves} curvas de su grupo se desvían por igual: dan el {isc_pct} % de la Isc ideal, el {voc_pct} % de Voc y el {pmp_pct} % de Pmp. El sensor o la ficha técnica pueden ser erróneos, salvo que todas estén sucias o envejecidas."

labels:
  batch_title: Diagnóstico I-V
  plant: La planta
  plant_title: Inspección I-V de una planta
  result: Resultado
  plant_legend: "Rojo: con fallas. Ámbar: medir de nuevo. Verde: en buen estado. Azul y gris: las demás."
  folder: Carpeta
  folders: Carpetas, por potencia perdida
  visit_first: Visitar primero
  look_for: Qué buscar
  all_at_stc: Todas las curvas, corregidas a STC
  all_as_measured: Todas las curvas, tal como se midieron
  module_title: Diagnóstico I-V de un módulo
  curve: Curva
  curves: Curvas
  file: Archivo
  module: Módulo
  serial: Número de serie
  modules_in_string: Módulos en serie
  strings_in_parallel: Cadenas en paralelo
  rear_irradiance: Irradiancia posterior
  performance: Rendimiento
  performance_short: Rend.
  against_peers: Potencia frente a sus pares
  shortfall: Potencia
  time: Fecha y hora
  irradiance: Irradiancia
  temperature: Temperatura de célula
  points: Puntos
  classifier: Clasificador
  verdict: Veredicto
  found: Hallado
  lost: Pérdida
  power_lost: Potencia perdida
  fill_factor: Factor de forma
  resistance_at_isc: −dV/dI en Isc
  resistance_at_voc: −dV/dI en Voc
  measured: Medida
  ideal: Ideal
  corrected: En STC
  voltage: Tensión (V)
  current: Corriente (A)
  condition: Condición
  conditions: Condiciones
  state: Estado
  evidence: Evidencia y causa probable
  overview: Todas las curvas, de peor a mejor
  details: Curva por curva
  repeatability: Repetibilidad
  unread: Sin leer
  gadf: Campos angulares de diferencia de Gram (GADF)
  gadf_I: Corriente
  gadf_V: Tensión
  gadf_IV: Ambas
  extrapolated: "* extrapolado más allá de los puntos medidos"
  legend: "Ideal: un módulo en buen estado con la misma luz y temperatura. En STC: la curva medida a 1000 W/m² y 25 °C, según el procedimiento 2 de IEC 60891:2009."
  page: Página
  writing_pdfs: Guardando los PDF
